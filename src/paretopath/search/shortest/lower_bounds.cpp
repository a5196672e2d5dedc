#include "paretopath/search/shortest/lower_bounds.h"

#include <numeric>

#include "paretopath/base/bits.h"

namespace paretopath::inline search {
namespace {

constexpr std::size_t kArcsBetweenChecks = 200'000;
constexpr NodeId kNodesThatFitCache = 30'000;

// The bits of a typical short arc. With buckets that wide, few nodes are scanned twice.
unsigned bucket_bits(const Network& network, std::uint32_t dimension) {
    if (network.is_bottleneck(dimension) || network.arc_count() == 0) return 0;
    std::array<Cost, 16> sample{};
    for (std::size_t i = 0; i < sample.size(); ++i)
        sample[i] = network.backward.cost(network.sample_arc(i, sample.size()))[dimension];
    std::ranges::nth_element(sample, sample.begin() + 4);
    return std::min(static_cast<unsigned>(std::bit_width(sample[4] / 2)), 32U);
}

}  // namespace

void LowerBounds::start(const Network& network, std::span<const NodeId> targets, const Costs& limits,
                        std::uint32_t skipped) {
    ++starts_;
    network_ = &network;
    limits_ = limits;
    searched_ = targets.empty() ? 0 : (network.sums() | network.bottlenecks) & ~skipped;
    lazy_ = network.node_count > kNodesThatFitCache && network.shape == Shape::small_world;
    capped_.clear();
    searches_.resize(network.dimensions());
    for (std::uint32_t d = 0; d < network.dimensions(); ++d) {
        searches_[d].start(network.node_count, targets, {lazy_, lazy_ ? 0 : bucket_bits(network, d)});
        if (network.is_bottleneck(d) && limits[d] != kInfinite) capped_.push_back(d);
    }
}

void LowerBounds::advance(std::uint32_t dimension, std::size_t arcs) {
    const Adjacency& backward = network_->backward;
    const auto column = [&](std::uint32_t d) { return backward.costs.empty() ? nullptr : backward.costs.data() + d; };
    Dijkstra& search = searches_[dimension];
    const Cost limit = limits_[dimension];
    const Cost sum_mask = network_->is_bottleneck(dimension) ? 0 : kInfinite;
    const auto extend = [costs = column(dimension), width = std::size_t{backward.dimensions}, sum_mask](Cost distance,
                                                                                                        ArcId arc) {
        const Cost cost = costs[arc * width];
        return std::max(distance + (cost & sum_mask), cost);
    };
    const auto grow = [&](const auto& along) {
        search.advance(backward, along, [&] { return search.arcs_scanned() >= arcs; });
    };
    if (capped_.empty() && limit == kInfinite) return grow(extend);
    // Or-ing with `allowed - 1` gives kInfinite for an arc that is not allowed, without a branch.
    if (capped_.size() == 1 && (limit == kInfinite || capped_[0] == dimension)) {
        return grow(
            [extend, capped = column(capped_[0]), width = std::size_t{backward.dimensions}, cap = limits_[capped_[0]]](
                Cost distance, ArcId arc) { return extend(distance, arc) | (Cost{capped[arc * width] <= cap} - 1); });
    }
    grow([&](Cost distance, ArcId arc) {
        const Cost beyond = extend(distance, arc);
        bool allowed = beyond <= limit;
        for (const std::uint32_t d : capped_) allowed &= backward.cost(arc)[d] <= limits_[d];
        return beyond | (Cost{allowed} - 1);
    });
}

void LowerBounds::grow(std::size_t arcs, TaskPool& pool, Budget& budget) {
    // A bottleneck's search soon floods a giant component at one value, and learns little from going on.
    const auto advance_to = [&](std::uint32_t d, std::size_t done) {
        if ((searched_ >> d & 1) != 0) advance(d, network_->is_bottleneck(d) && arcs != kInfinite ? done / 4 : done);
    };
    std::size_t done = arcs;
    for (const std::uint32_t d : Bits(searched_))
        done = searches_[d].finished() ? done : std::min(done, searches_[d].arcs_scanned());
    while (done < arcs && !finished()) {
        const std::size_t step = std::min(arcs - done, kArcsBetweenChecks);
        done += step;
        if (pool.parts_for(std::min(step, network_->arc_count()) * searches_.size()) > 1) {
            pool.for_each(searches_.size(),
                          [&](std::size_t d, std::size_t) { advance_to(static_cast<std::uint32_t>(d), done); });
        } else {
            for (std::uint32_t d = 0; d < searches_.size(); ++d) advance_to(d, done);
        }
        if (budget.exhausted(bytes())) return;
    }
}

bool LowerBounds::exact(NodeId node) const {
    bool all = true;
    for (const std::uint32_t d : Bits(searched_)) all &= searches_[d].exact(node);
    return all;
}

bool LowerBounds::finished() const {
    bool all = true;
    for (const std::uint32_t d : Bits(searched_)) all &= searches_[d].finished();
    return all;
}

std::size_t LowerBounds::arcs_scanned() const {
    return std::transform_reduce(searches_.begin(), searches_.end(), std::size_t{0}, std::plus{},
                                 std::mem_fn(&Dijkstra::arcs_scanned));
}

std::size_t LowerBounds::bytes() const {
    return std::transform_reduce(searches_.begin(), searches_.end(), std::size_t{0}, std::plus{},
                                 std::mem_fn(&Dijkstra::bytes));
}

}  // namespace paretopath::inline search
