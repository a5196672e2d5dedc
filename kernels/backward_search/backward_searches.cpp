#include "kernels/backward_search/backward_searches.h"

#include <numeric>

namespace paretopath::kernels {

void BackwardSearches::start(const Instance& instance) {
    incoming_ = instance.incoming;
    arc_count_ = incoming_.first[instance.node_count];
    bottlenecks_ = instance.bottlenecks;
    searched_ = instance.searched;
    limits_.assign(instance.limits.begin(), instance.limits.end());
    limited_bottlenecks_.clear();
    searches_.resize(incoming_.dimensions);
    for (std::size_t d = 0; d < searches_.size(); ++d) {
        searches_[d].start(instance.node_count, instance.targets, {instance.lazy, instance.lazy ? 0 : bucket_bits(d)});
        if (is_bottleneck(d) && limits_[d] != kInfinite) limited_bottlenecks_.push_back(d);
    }
}

// The bits of half a short arc, from the lower quartile of a sample. With buckets that wide, few nodes are scanned
// twice.
unsigned BackwardSearches::bucket_bits(std::size_t dimension) const {
    if (is_bottleneck(dimension) || arc_count_ == 0) return 0;
    std::array<Cost, 16> sample{};
    for (std::size_t i = 0; i < sample.size(); ++i)
        sample[i] = incoming_.cost(static_cast<ArcId>(i * arc_count_ / sample.size()))[dimension];
    std::ranges::nth_element(sample, sample.begin() + 4);
    return std::min(static_cast<unsigned>(std::bit_width(sample[4] / 2)), 32U);
}

// The loop over the arcs is compiled three times: without limits, with one limited bottleneck, and in general.
void BackwardSearches::advance(std::size_t dimension, std::size_t arcs) {
    const ForwardStar incoming = incoming_;
    const auto column = [&](std::size_t d) { return arc_count_ == 0 ? nullptr : incoming.costs + d; };
    Dijkstra& search = searches_[dimension];
    const Cost limit = limits_[dimension];
    // One expression serves both kinds: max(distance + cost, cost) for a sum, and max(distance, cost) for a bottleneck.
    const Cost sum_mask = is_bottleneck(dimension) ? 0 : kInfinite;
    const auto extend = [costs = column(dimension), width = incoming.dimensions, sum_mask](Cost distance, ArcId arc) {
        const Cost cost = costs[arc * width];
        return std::max(distance + (cost & sum_mask), cost);
    };
    const auto advance_by = [&](const auto& along) {
        search.advance(incoming, along, [&] { return search.arcs_scanned() >= arcs; });
    };
    if (limited_bottlenecks_.empty() && limit == kInfinite) return advance_by(extend);
    // Or-ing with `allowed - 1` gives kInfinite for an arc that is not allowed, without a branch.
    if (limited_bottlenecks_.size() == 1 && (limit == kInfinite || limited_bottlenecks_[0] == dimension)) {
        const Cost* const limited = column(limited_bottlenecks_[0]);
        const Cost most = limits_[limited_bottlenecks_[0]];
        return advance_by([extend, limited, width = incoming.dimensions, most](Cost distance, ArcId arc) {
            return extend(distance, arc) | (Cost{limited[arc * width] <= most} - 1);
        });
    }
    advance_by([&](Cost distance, ArcId arc) {
        const Cost beyond = extend(distance, arc);
        bool allowed = beyond <= limit;
        for (const std::size_t d : limited_bottlenecks_) allowed &= incoming.cost(arc)[d] <= limits_[d];
        return beyond | (Cost{allowed} - 1);
    });
}

void BackwardSearches::grow(std::size_t arcs, const RunTasks& run_tasks, const std::function<bool()>& must_stop) {
    constexpr std::size_t kArcsBetweenChecks = 200'000;
    // A bottleneck's search soon floods a giant component at one value, and learns little from going on. So it gets a
    // part of the arcs, unless the bounds are to be whole.
    struct {
        std::size_t arcs, parts_for_a_bottleneck;
    } goal{arcs, arcs == kInfinite ? 1U : 4U};
    for (std::size_t d = 0; d < searches_.size(); ++d) {
        if (is_searched(d) && !searches_[d].finished()) goal.arcs = std::min(goal.arcs, searches_[d].arcs_scanned());
    }
    while (goal.arcs < arcs && !finished()) {
        const std::size_t more = std::min(arcs - goal.arcs, kArcsBetweenChecks);
        goal.arcs += more;
        run_tasks(searches_.size(), std::min(more, arc_count_) * searches_.size(), [this, &goal](std::size_t d) {
            if (is_searched(d)) advance(d, is_bottleneck(d) ? goal.arcs / goal.parts_for_a_bottleneck : goal.arcs);
        });
        if (must_stop()) return;
    }
}

bool BackwardSearches::exact(NodeId node) const {
    bool all = true;
    for (std::size_t d = 0; d < searches_.size(); ++d) all &= !is_searched(d) || searches_[d].exact(node);
    return all;
}

bool BackwardSearches::finished() const {
    bool all = true;
    for (std::size_t d = 0; d < searches_.size(); ++d) all &= !is_searched(d) || searches_[d].finished();
    return all;
}

std::size_t BackwardSearches::arcs_scanned() const {
    return std::transform_reduce(searches_.begin(), searches_.end(), std::size_t{0}, std::plus{},
                                 std::mem_fn(&Dijkstra::arcs_scanned));
}

std::size_t BackwardSearches::bytes() const {
    return std::transform_reduce(searches_.begin(), searches_.end(), std::size_t{0}, std::plus{},
                                 std::mem_fn(&Dijkstra::bytes));
}

}  // namespace paretopath::kernels
