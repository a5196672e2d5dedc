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

// Fewer parallel links than this are not worth the bookkeeping.
inline constexpr std::size_t kFewestLinksInABundle = 64;

// Lists the arcs that do not turn back, for a search whose labels know the node that they came from. It learns of a
// bundle when it first scans that.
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

// The next two are for a search whose labels know only their last link. An Arc has a `head` and a `link`.

// If most of a node's arcs are one bundle, moves that to the front in the order of its links, and returns true.
template <class Arc>
bool move_bundle_to_front(std::span<Arc> arcs) {
    if (arcs.size() < kFewestLinksInABundle) return false;
    NodeId candidate = kNone;  // by the majority vote of Boyer and Moore
    std::size_t votes = 0;
    for (const Arc& arc : arcs) {
        if (votes == 0) candidate = arc.head;
        votes = arc.head == candidate ? votes + 1 : votes - 1;
    }
    if (2 * std::ranges::count(arcs, candidate, &Arc::head) <= std::ssize(arcs)) return false;
    std::ranges::sort(arcs, {}, [&](const Arc& arc) { return std::pair(arc.head != candidate, arc.link); });
    return true;
}

// Returns the arcs after the bundle at their front if `link` belongs to that bundle, and otherwise all of them.
template <class Arc>
std::span<const Arc> without_bundle_of(std::span<const Arc> arcs, LinkId link) {
    const auto end = std::ranges::partition_point(arcs, [&](const Arc& arc) { return arc.head == arcs[0].head; });
    return std::ranges::binary_search(arcs.begin(), end, link, {}, &Arc::link) ? std::span(end, arcs.end()) : arcs;
}

}  // namespace paretopath::inline search
