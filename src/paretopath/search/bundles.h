// Bundles: many parallel links between the same two nodes.
//
// Each of a bundle's n links can bring an undominated label to its far end. Extending each of those back over the
// whole bundle would take n^2 steps, and no simple path turns back. So the label searches skip the bundle that a label
// came by, at no cost for each of its links.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "paretopath/graph/network.h"

namespace paretopath::inline search {

// Fewer are not worth the bookkeeping.
inline constexpr std::size_t kFewestLinksInABundle = 64;

// For a search whose labels know the node that they came from. It learns of a bundle when it first scans it.
class OnwardArcs {
public:
    explicit OnwardArcs(const Adjacency& arcs) : arcs_(arcs) {}

    // Calls visit(arc) for each arc of the node that does not lead back to `before`, until that returns false.
    template <class Visit>
    void for_each(NodeId node, NodeId before, const Visit& visit) {
        if (const auto known = beside_bundle_.find({node, before}); known != beside_bundle_.end()) {
            for (const ArcId arc : known->second) {
                if (!visit(arc)) return;
            }
            return;
        }
        std::size_t back = 0;
        for (ArcId arc = arcs_.begin(node); arc < arcs_.end(node); ++arc) {
            if (arcs_.head[arc] == before) {
                ++back;
            } else if (!visit(arc)) {
                return;
            }
        }
        if (back < kFewestLinksInABundle || 2 * back < arcs_.end(node) - arcs_.begin(node)) return;
        std::vector<ArcId>& others = beside_bundle_[{node, before}];
        for (ArcId arc = arcs_.begin(node); arc < arcs_.end(node); ++arc) {
            if (arcs_.head[arc] != before) others.push_back(arc);
        }
    }

private:
    const Adjacency& arcs_;
    std::map<std::pair<NodeId, NodeId>, std::vector<ArcId>> beside_bundle_;
};

// The next two are for a search whose labels know only their last link. A step has the `head` and `link` of its arc.

// If most of a node's steps are one bundle, moves that to the front in the order of its links, and returns true.
template <class Step>
bool move_bundle_to_front(std::span<Step> steps) {
    if (steps.size() < kFewestLinksInABundle) return false;
    NodeId candidate = kNone;  // by the majority vote of Boyer and Moore
    std::size_t lead = 0;
    for (const Step& step : steps) {
        if (lead == 0) candidate = step.head;
        step.head == candidate ? ++lead : --lead;
    }
    if (2 * std::ranges::count(steps, candidate, &Step::head) <= std::ssize(steps)) return false;
    std::ranges::sort(steps, {}, [&](const Step& step) { return std::pair(step.head != candidate, step.link); });
    return true;
}

// The steps after the bundle at their front if `link` is one of it, and otherwise all.
template <class Step>
std::span<const Step> without_bundle_of(std::span<const Step> steps, LinkId link) {
    const auto end = std::ranges::partition_point(steps, [&](const Step& step) { return step.head == steps[0].head; });
    return std::ranges::binary_search(steps.begin(), end, link, {}, &Step::link) ? std::span(end, steps.end()) : steps;
}

}  // namespace paretopath::inline search
