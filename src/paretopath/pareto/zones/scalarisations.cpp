#include "paretopath/pareto/zones/scalarisations.h"

#include <cmath>
#include <map>
#include <numeric>

#include "paretopath/base/bits.h"
#include "paretopath/base/random.h"

namespace paretopath::pareto {
namespace {

// A mixture gives each sum a share. A sum's weight is its share times a scale that makes typical arcs of all sums
// equal.
using Shares = std::array<int, kMaxCriteria>;
constexpr int kWhole = 240;             // what a mixture's shares add up to
constexpr unsigned kScaleBits = 8;      // with the shares, few enough for a float to hold a weight exactly
constexpr unsigned kLargestShift = 44;  // so that no weighted value passes 2^126

constexpr NodeId kNodesForMostLanes = 1 << 16;  // more rows, or the zones of four criteria, outgrow the caches

Shares random_mixture(Random& random, std::size_t sums) {
    const int steps = sums == 2 ? kWhole : sums == 3 ? 40 : 12;  // coarse enough that many shares are zero
    Shares cuts{};
    for (std::size_t i = 1; i < sums; ++i) cuts[i] = static_cast<int>(random.between(0, steps)) * kWhole / steps;
    std::ranges::sort(std::span(cuts).first(sums));
    Shares shares{};
    for (std::size_t i = 0; i < sums; ++i) shares[i] = (i + 1 < sums ? cuts[i + 1] : kWhole) - cuts[i];
    return shares;
}

// A front is flattest in its middle, where a small change of weights moves the best path farthest.
void draw_toward_even(Shares& shares) {
    const auto drawn = [](int share) { return std::sqrt(share * std::sqrt(share)); };  // the same on every machine
    double total = 0;
    for (const int share : shares) total += drawn(share);
    for (int& share : shares) share = static_cast<int>(std::ceil(kWhole * drawn(share) / total));
}

// Chooses the even mixture, that of each pair of sums, and then always the random candidate that is farthest from those
// chosen and from the pure sums.
std::vector<Shares> spread_mixtures(std::size_t sums, std::size_t count) {
    constexpr std::size_t kCandidates = 1024;
    Random random(1, "blends");
    std::vector<Shares> candidates(kCandidates);
    for (Shares& shares : candidates) shares = random_mixture(random, sums);
    std::vector<int> distances(kCandidates, std::numeric_limits<int>::max());
    const auto keep_away_from = [&](const Shares& taken) {
        for (std::size_t c = 0; c < kCandidates; ++c) {
            int squares = 0;
            for (std::size_t i = 0; i < sums; ++i)
                squares += (candidates[c][i] - taken[i]) * (candidates[c][i] - taken[i]);
            distances[c] = std::min(distances[c], squares);
        }
    };
    std::vector<Shares> mixtures(1);
    for (std::size_t i = 0; i < sums; ++i) {
        mixtures[0][i] = kWhole / static_cast<int>(sums);
        Shares pure{};
        pure[i] = kWhole;
        keep_away_from(pure);
    }
    // A zone that is unbounded in a sum can be closed only by a mixture that gives this sum no share.
    for (std::size_t i = 0; i < sums && sums > 2; ++i) {
        for (std::size_t j = 0; j < i && mixtures.size() < count; ++j) {
            mixtures.emplace_back()[i] = kWhole / 2;
            mixtures.back()[j] = kWhole / 2;
        }
    }
    std::ranges::for_each(mixtures, keep_away_from);
    while (mixtures.size() < count) {
        mixtures.push_back(
            candidates[static_cast<std::size_t>(std::ranges::max_element(distances) - distances.begin())]);
        keep_away_from(mixtures.back());
    }
    std::ranges::for_each(mixtures, draw_toward_even);
    return mixtures;
}

// Long paths make a front nearly convex, and then each further scalarisation prunes more. A small world's paths are
// short.
std::size_t lanes_for(const Network& network, std::size_t criteria) {
    const std::size_t for_all_pairs = std::bit_ceil(criteria + 1 + criteria * (criteria - 1) / 2);
    const std::size_t lanes = network.shape != Shape::spread_out                        ? 16
                              : network.node_count > kNodesForMostLanes || criteria > 3 ? 32
                                                                                        : 64;
    return std::clamp(for_all_pairs, lanes, kernels::kMostLanes);
}

// The mean of a sample of the arcs, without its dearest tenth: a prohibitive cost is not typical of any path.
double typical_cost(const Network& network, std::uint32_t dimension) {
    constexpr std::size_t kSamples = 250, kKept = 225;
    if (network.arc_count() == 0) return 1;
    std::array<Cost, kSamples> sample{};
    for (std::size_t i = 0; i < kSamples; ++i)
        sample[i] = network.forward.cost(network.sample_arc(i, kSamples))[dimension];
    std::ranges::sort(sample);
    const auto mean = [&](std::size_t count) {
        return std::accumulate(sample.data(), sample.data() + count, 0.0) / static_cast<double>(count);
    };
    return sample[kKept - 1] > 0 ? mean(kKept) : std::max(mean(kSamples), 1.0 / kSamples);
}

// Returns the ratio times 2^8, cut to its eight leading bits.
Cost scale_for(double ratio) {
    int exponent = 0;
    const auto leading = static_cast<Cost>(std::ldexp(std::frexp(ratio, &exponent), kScaleBits));
    return leading << std::min(static_cast<unsigned>(exponent), kLargestShift);
}

}  // namespace

Scalarisations::Scalarisations(const Network& network, std::uint32_t criteria)
    : criteria_(criteria),
      lanes_(lanes_for(network, criteria)),
      weights_(lanes_ * criteria),
      columns_(lanes_ * criteria) {
    const std::uint32_t sums = network.sums_among(criteria);
    std::array<double, kMaxCriteria> typical{};
    for (const std::uint32_t d : Bits(sums)) typical[d] = typical_cost(network, d);
    if (std::popcount(sums) >= 2) count_ = lanes_ - criteria;
    thread_local std::map<std::pair<int, std::size_t>, std::vector<Shares>>
        spread;  // cached: dearer than a small query
    std::vector<Shares>& mixtures = spread[{std::popcount(sums), count_}];
    if (mixtures.size() < count_) mixtures = spread_mixtures(static_cast<std::size_t>(std::popcount(sums)), count_);
    std::size_t sum = 0;
    for (const std::uint32_t d : Bits(sums)) {
        const Cost scale = scale_for(std::ranges::max(typical) / typical[d]);
        for (std::size_t lane = 0; lane < count_; ++lane)
            weights_[lane * criteria + d] = scale * static_cast<Cost>(mixtures[lane][sum]);
        ++sum;
    }
    for (std::uint32_t d = 0; d < criteria; ++d) {
        weights_[(count_ + d) * criteria + d] = 1;
        for (std::size_t lane = 0; lane < lanes_; ++lane)
            columns_[d * lanes_ + lane] = static_cast<float>(weight(lane, d));
    }
}

bool Scalarisations::any_within(const Cost* costs, const LaneValues& thresholds) const {
    for (std::size_t lane = 0; lane < count_; ++lane) {
        if (value(lane, costs) <= thresholds[lane]) return true;
    }
    return false;
}

Int128 Scalarisations::depth(const Cost* costs, const LaneValues& thresholds) const {
    Int128 least = value(0, costs) - thresholds[0];
    for (std::size_t lane = 1; lane < count_; ++lane) least = std::min(least, value(lane, costs) - thresholds[lane]);
    return least;
}

}  // namespace paretopath::pareto
