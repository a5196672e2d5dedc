// Parallel backward searches: for each dimension, a lower bound h on the cost from any node to the nearest target.
//
// Problem    Compute the ideal-point heuristic of NAMOA* and BOA*, but only as far from the targets as a query needs.
// Method     Each dimension has one Dijkstra search (dijkstra.h) over the incoming arcs, from all targets at once. The
//            searches can pause after any number of arcs and go on later. Then h(v) = min(distance(v), radius).
// Invariant  h is consistent at every pause: for each arc (v, w), h(v) <= c + h(w) in a sum, and h(v) <= max(c, h(w))
//            in a bottleneck. This holds for the arcs that a path within the limits can take; the others are left out.
// Threads    The searches share nothing that they write, so each is a task. The caller lends the threads.
// Cost       Linear in the arcs scanned, which in a small world is often a tiny part of the graph.
#pragma once

#include <functional>

#include "kernels/backward_search/dijkstra.h"

namespace paretopath::kernels {

class BackwardSearches {
public:
    struct Instance {
        NodeId node_count;
        ForwardStar incoming;       // an arc's head here is its tail in the graph; the arrays must outlast the searches
        std::uint32_t bottlenecks;  // a bit for each dimension whose costs combine by max, and not by +
        std::span<const NodeId> targets;
        std::span<const Cost> limits;  // by dimension; kInfinite where there is none
        std::uint32_t searched;        // a bit for each dimension to search; the others keep the bound 0
        bool lazy;                     // the form of the searches (dijkstra.h)
    };
    // Runs task(0) to task(count - 1) on any threads, and returns when all have ended. They scan about `arcs` arcs.
    using RunTasks =
        std::function<void(std::size_t count, std::size_t arcs, const std::function<void(std::size_t)>& task)>;

    // Begins anew, with only the targets reached.
    void start(const Instance& instance);
    // Lets each search go on until it has scanned `arcs` arcs in all, or must_stop(), asked now and then, returns true.
    // A bottleneck's search gets a quarter of that, unless `arcs` is kInfinite.
    void grow(std::size_t arcs, const RunTasks& run_tasks, const std::function<bool()>& must_stop);

    // h(node) in a dimension. It is kInfinite once the search has shown that no target can be reached within the limit.
    Cost at(std::uint32_t dimension, NodeId node) const { return searches_[dimension].lower_bound(node); }
    // Whether growing can no longer change the node's bounds.
    bool exact(NodeId node) const;
    // Whether that holds for every node.
    bool finished() const;
    // The nodes to which a dimension's search has found a distance.
    std::span<const NodeId> reached_nodes(std::uint32_t dimension) const {
        return searches_[dimension].reached_nodes();
    }
    std::size_t arcs_scanned() const;
    std::size_t bytes() const;

private:
    bool is_searched(std::size_t dimension) const { return (searched_ >> dimension & 1) != 0; }
    bool is_bottleneck(std::size_t dimension) const { return (bottlenecks_ >> dimension & 1) != 0; }
    unsigned bucket_bits(std::size_t dimension) const;
    void advance(std::size_t dimension, std::size_t arcs);

    ForwardStar incoming_;
    std::size_t arc_count_ = 0;
    std::uint32_t bottlenecks_ = 0, searched_ = 0;
    std::vector<Cost> limits_;
    std::vector<std::size_t> limited_bottlenecks_;
    std::vector<Dijkstra> searches_;
};

}  // namespace paretopath::kernels
