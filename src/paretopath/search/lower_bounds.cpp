#include "paretopath/search/lower_bounds.h"

#include <numeric>

namespace paretopath {
namespace {

constexpr std::size_t kArcsBetweenChecks = 200'000;
constexpr std::size_t kArcsWorthThreads = 20'000;

}  // namespace

void LowerBounds::start(const Network& network, std::span<const NodeId> targets, const Costs& limits) {
    network_ = &network;
    limits_ = limits;
    zero_ = targets.empty();
    capped_.clear();
    searches_.resize(network.dimensions());
    for (std::uint32_t d = 0; d < network.dimensions(); ++d) {
        searches_[d].start(network.node_count, targets);
        if (network.is_bottleneck(d) && limits[d] != kInfinite) capped_.push_back(d);
    }
}

void LowerBounds::advance(std::uint32_t dimension, std::size_t arcs) {
    const Adjacency& backward = network_->backward;
    Dijkstra& search = searches_[dimension];
    const auto stop = [&] { return search.arcs_scanned() >= arcs; };
    const Cost limit = limits_[dimension];
    const Cost sum_mask = network_->is_bottleneck(dimension) ? 0 : kInfinite;
    const auto extend = [&backward, dimension, sum_mask](Cost distance, ArcId arc) {
        const Cost cost = backward.cost(arc)[dimension];
        return std::max(distance + (cost & sum_mask), cost);
    };
    if (capped_.empty() && limit == kInfinite) return search.advance(backward, extend, stop);
    search.advance(
        backward,
        [&](Cost distance, ArcId arc) {
            const Cost beyond = extend(distance, arc);
            bool allowed = beyond <= limit;
            for (const std::uint32_t d : capped_) allowed &= backward.cost(arc)[d] <= limits_[d];
            return allowed ? beyond : kInfinite;
        },
        stop);
}

void LowerBounds::grow(std::size_t arcs, int threads, Budget& budget) {
    const auto count = static_cast<int>(searches_.size());
    std::size_t done = arcs;
    for (const Dijkstra& search : searches_) done = search.finished() ? done : std::min(done, search.arcs_scanned());
    while (done < arcs && !finished()) {
        const std::size_t step = std::min(arcs - done, kArcsBetweenChecks);
        done += step;
        if (threads > 1 && std::min(step, network_->arc_count()) >= kArcsWorthThreads) {
            std::atomic<bool> out_of_memory = false;
#pragma omp parallel for num_threads(std::min(threads, count)) schedule(dynamic)
            for (int d = 0; d < count; ++d) {
                try {
                    advance(static_cast<std::uint32_t>(d), done);
                } catch (const std::bad_alloc&) {
                    out_of_memory = true;
                }
            }
            if (out_of_memory) throw std::bad_alloc();
        } else {
            for (std::uint32_t d = 0; d < searches_.size(); ++d) advance(d, done);
        }
        if (budget.exhausted(bytes())) return;
    }
}

bool LowerBounds::finished() const { return zero_ || std::ranges::all_of(searches_, &Dijkstra::finished); }

std::size_t LowerBounds::arcs_scanned() const {
    return std::transform_reduce(searches_.begin(), searches_.end(), std::size_t{0}, std::plus{},
                                 std::mem_fn(&Dijkstra::arcs_scanned));
}

std::size_t LowerBounds::bytes() const {
    return std::transform_reduce(searches_.begin(), searches_.end(), std::size_t{0}, std::plus{},
                                 std::mem_fn(&Dijkstra::bytes));
}

}  // namespace paretopath
