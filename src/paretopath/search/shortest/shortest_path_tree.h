// Dijkstra's algorithm with the parent of each node, so that its shortest paths can be read back.
#pragma once

#include "kernels/backward_search/dijkstra.h"
#include "paretopath/graph/network.h"

namespace paretopath::inline search {

class ShortestPathTree {
public:
    // Searches anew from the roots until stop() returns true. `extend` is as for Dijkstra::advance().
    template <class Extend, class Stop>
    void grow(NodeId node_count, const Adjacency& arcs, std::span<const NodeId> roots, const Extend& extend,
              const Stop& stop) {
        search.start(node_count, roots);
        parents_.reserve(node_count);
        for (const NodeId root : roots) parents_[root] = {kNone, kNone};
        search.advance(arcs.arrays(), extend, stop, [&](NodeId tail, ArcId arc) {
            parents_[arcs.head[arc]] = {tail, arc};
        });
    }

    // These are valid for a node that the search has reached, and kNone at a root.
    NodeId parent(NodeId node) const { return parents_[node].node; }
    ArcId parent_arc(NodeId node) const { return parents_[node].arc; }

    kernels::Dijkstra search;

private:
    struct Parent {
        NodeId node;
        ArcId arc;
    };
    kernels::ZeroedArray<Parent> parents_;
};

}  // namespace paretopath::inline search
