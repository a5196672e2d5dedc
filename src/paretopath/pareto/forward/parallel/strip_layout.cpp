#include "paretopath/pareto/forward/parallel/strip_layout.h"

#include <cassert>
#include <numeric>

#include "paretopath/tasks/sort.h"

namespace paretopath::pareto {
namespace {

constexpr std::uint32_t kNotPlaced = kNone, kWithTheTargets = kNone - 1;
constexpr std::size_t kSampledNodes = 128, kSampledArcsOfANode = 64;
// The first threshold is above one in so many positive reduced costs. A higher one allows longer steps, but lifts more
// nodes.
constexpr std::size_t kPartsBelowTheThreshold = 6;
constexpr double kMostSharesOfAGroup = 2;
// A strip that runs far ahead of the solutions makes labels that they would have covered.
constexpr Cost kMostThresholdsAhead = 4;

}  // namespace

std::size_t StripLayout::region_arcs(const SearchTask& task, const LowerBounds& bounds) {
    return task.network->arc_count() * bounds.reached_nodes(task.lead).size() / task.network->node_count;
}

// Returns what the arc adds to a label's key, or kInfinite if no label takes the arc.
Cost StripLayout::reduced_cost(NodeId tail, NodeId head, const Cost* cost) const {
    const Cost at_tail = bounds_->at(task_->lead, tail);
    const Cost at_head = bounds_->at(task_->lead, head);
    const Cost through = cost[task_->lead] + at_head;
    return at_head == kInfinite || through < at_tail ? kInfinite : std::min(through - at_tail, largest_reduced_cost_);
}

void StripLayout::order_region(TaskPool& pool) {
    for (const NodeId node : order_) group_of_[node] = strip_of_[node] = 0;
    order_.clear();
    group_of_.reserve(task_->network->node_count);
    strip_of_.reserve(task_->network->node_count);
    std::vector<std::pair<Cost, NodeId>> heights;
    for (const NodeId node : bounds_->reached_nodes(task_->lead))
        heights.emplace_back(bounds_->at(task_->lead, node), node);
    sort_in_parallel(std::span(heights), pool, std::greater{});
    order_.reserve(heights.size());
    for (const auto& [height, node] : heights) order_.push_back(node);
}

Cost StripLayout::first_threshold() const {
    const Adjacency& arcs = task_->network->forward;
    Costs sample;
    for (std::size_t i = 0; i < kSampledNodes; ++i) {
        const NodeId node = order_[order_.size() * i / kSampledNodes];
        for (ArcId arc = arcs.begin(node);
             arc < std::min<std::size_t>(arcs.end(node), arcs.begin(node) + kSampledArcsOfANode); ++arc) {
            const Cost length = reduced_cost(node, arcs.head[arc], arcs.cost(arc));
            if (length > 0 && length < kMaxPathCost) sample.push_back(length);
        }
    }
    if (sample.empty()) return 1;
    const auto typical = sample.begin() + static_cast<std::ptrdiff_t>(sample.size() / kPartsBelowTheThreshold);
    std::ranges::nth_element(sample, typical);
    return *typical;
}

// Places the node, and all that is not yet placed and reaches it by arcs whose reduced costs are below the threshold.
void StripLayout::lift_into(std::uint32_t group, NodeId node) {
    const Adjacency& arcs = task_->network->backward;
    group_of_[node] = group;
    for (lifted_.assign(1, node); !lifted_.empty();) {
        const NodeId head = lifted_.back();
        lifted_.pop_back();
        for (ArcId arc = arcs.begin(head); arc < arcs.end(head); ++arc) {
            const NodeId tail = arcs.head[arc];
            if (group_of_[tail] != kNotPlaced || reduced_cost(tail, head, arcs.cost(arc)) >= threshold_) continue;
            group_of_[tail] = group;
            lifted_.push_back(tail);
        }
    }
}

// Puts every node of the region into a group.
void StripLayout::lift() {
    const Adjacency& arcs = task_->network->forward;
    for (const NodeId node : order_) group_of_[node] = kNotPlaced;
    // No label leaves a target, so nothing lifts it.
    for (const NodeId target : task_->query.targets) group_of_[target] = kWithTheTargets;
    for (const NodeId node : bounds_->finished() ? std::span<const NodeId>() : order_) {
        for (ArcId arc = arcs.begin(node); arc < arcs.end(node) && group_of_[node] == kNotPlaced; ++arc) {
            const NodeId head = arcs.head[arc];
            if (group_of_[head] == 0 && reduced_cost(node, head, arcs.cost(arc)) < threshold_) lift_into(0, node);
        }
    }
    groups_ = 1;
    for (const NodeId node : order_) {
        if (group_of_[node] == kNotPlaced) {
            lift_into(groups_, node);
            ++groups_;
        }
    }
    for (const NodeId target : task_->query.targets) group_of_[target] = groups_;
    ++groups_;
}

void StripLayout::list_crossings(TaskPool& pool) {
    const Adjacency& arcs = task_->network->forward;
    const TaskPool::Ranges ranges = pool.split(order_.size(), region_arcs(*task_, *bounds_));
    crossings_.resize(ranges.parts);
    pool.for_ranges(ranges, [&](const TaskPool::Range& range) {
        std::vector<Crossing> found = std::move(crossings_[range.part]);
        found.clear();
        for (std::size_t i = range.begin; i < range.end; ++i) {
            const NodeId node = order_[i];
            const std::uint32_t from = group_of_[node];
            for (ArcId arc = arcs.begin(node); arc < arcs.end(node) && from + 1 != groups_; ++arc) {
                const std::uint32_t to = group_of_[arcs.head[arc]];
                const Cost length = to == from ? kInfinite : reduced_cost(node, arcs.head[arc], arcs.cost(arc));
                assert(to > from || length >= threshold_);
                if (length != kInfinite) found.push_back({from, to, length});
            }
        }
        crossings_[range.part] = std::move(found);
    });
}

double StripLayout::weight_of(const Work& work) const {
    const Adjacency& arcs = task_->network->forward;
    return static_cast<double>(work.expanded) * (arcs.end(work.node) - arcs.begin(work.node) + 1);
}

std::vector<double> StripLayout::weigh_groups(std::span<const Work> work) const {
    std::vector<double> weights(groups_);
    for (const Work& at_node : work) weights[group_of_[at_node.node]] += weight_of(at_node);
    return weights;
}

// Whether lifting has made a group that would hold the other strips up.
bool StripLayout::too_coarse(std::span<const double> weights, std::span<const Work> work, std::size_t strips) const {
    double fair = std::reduce(weights.begin(), weights.end()) / static_cast<double>(strips);
    for (const Work& at_node : work) fair = std::max(fair, weight_of(at_node));
    return std::ranges::max(weights.subspan(1)) > kMostSharesOfAGroup * fair;
}

// Finds the least reduced cost from each strip into each other, and adds the feeders that only restrain the clocks.
void StripLayout::find_feeders(std::span<const StripId> strip_of_group) {
    const std::size_t strips = strip_of_group.back() + std::size_t{1};
    std::vector least(strips, Costs(strips, kInfinite));
    const auto feed = [&](std::size_t from, std::size_t to, Cost gain) {
        least[to][from] = std::min(least[to][from], gain);
    };
    for (const std::vector<Crossing>& part : crossings_) {
        for (const auto& [from, to, length] : part) feed(strip_of_group[from], strip_of_group[to], length);
    }
    for (std::size_t strip = 0; strip + 1 < strips; ++strip) {
        // The arcs from outside the region are not listed, so the first strip may feed any other at once.
        if (!bounds_->finished()) feed(0, strip + 1, 0);
        // No strip may run far ahead of the next, and none may be behind the last.
        feed(strip + 1, strip, std::min(threshold_, kMaxPathCost / kMostThresholdsAhead) * kMostThresholdsAhead);
        const auto held_back = [&](const Costs& gains) { return gains[strip] == 0; };
        if (std::ranges::none_of(std::span(least).subspan(strip + 1), held_back)) feed(strip, strips - 1, 0);
    }
    feeders_.assign(strips, {});
    for (std::size_t to = 0; to < strips; ++to) {
        for (std::size_t from = 0; from < strips; ++from) {
            if (from != to && least[to][from] != kInfinite) feeders_[to].push_back({from, least[to][from]});
        }
    }
}

void StripLayout::cut(const SearchTask& task, const LowerBounds& bounds, std::span<const Work> work, std::size_t strips,
                      TaskPool& pool) {
    assert(!task.network->is_bottleneck(task.lead) && strips <= kMostStrips);
    task_ = &task;
    bounds_ = &bounds;
    bool lifted_anew = !is_ordered_for(bounds);
    ordered_for_ = {};  // until the groups are whole again, in case that an allocation fails
    if (lifted_anew) {
        order_region(pool);
        threshold_ = first_threshold();
        lift();
    }
    std::vector<double> weights = weigh_groups(work);
    while (threshold_ > 1 && too_coarse(weights, work, strips)) {
        threshold_ = (threshold_ + 2) / 3;
        lift();
        lifted_anew = true;
        weights = weigh_groups(work);
    }
    if (lifted_anew) list_crossings(pool);
    ordered_for_ = bounds.version();
    std::vector<StripId> strip_of_group(groups_);
    double left = std::reduce(weights.begin(), weights.end());
    double filled = 0;
    for (std::size_t group = 0, strip = 0; group < groups_; ++group) {
        const bool full = filled > 0 && filled + weights[group] / 2 > left / static_cast<double>(strips - strip);
        if (full && weights[group] > 0 && strip + 1 < strips) {
            left -= filled;
            filled = 0;
            ++strip;
        }
        strip_of_group[group] = static_cast<StripId>(strip);
        filled += weights[group];
    }
    for (const NodeId node : order_) strip_of_[node] = strip_of_group[group_of_[node]];
    find_feeders(strip_of_group);
}

}  // namespace paretopath::pareto
