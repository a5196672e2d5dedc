// For each dimension, a lower bound on the cost from any node to the nearest target.
//
// Method     One backward search a dimension, from all targets at once. The searches may stop early and go on later.
// Invariant  min(distance, radius) is consistent: it drops along an arc by no more than the arc's cost.
// Cost       Linear in the arcs scanned, which in a small world is often a tiny part of the graph.
#pragma once

#include "kernels/backward_search/dijkstra.h"
#include "paretopath/search/budget.h"
#include "paretopath/tasks/task_pool.h"

namespace paretopath::inline search {

class LowerBounds {
public:
    // For those who keep what they have worked out from the bounds.
    struct Version {
        const LowerBounds* of = nullptr;
        std::size_t starts = 0, arcs_scanned = 0;

        bool operator==(const Version&) const = default;
        bool same_start(const Version& other) const { return of == other.of && starts == other.starts; }
    };

    // Arcs that break a limit on a bottleneck are left out. Without targets every bound is zero, as are those of the
    // dimensions that have a bit in `skipped`.
    void start(const Network& network, std::span<const NodeId> targets, const Costs& limits, std::uint32_t skipped = 0);
    // Lets each search go on until it has scanned this many arcs in all.
    void grow(std::size_t arcs, TaskPool& pool, Budget& budget);

    // kInfinite if no target can be reached within the limit.
    Cost at(std::uint32_t dimension, NodeId node) const { return searches_[dimension].lower_bound(node); }
    // Whether growing can no longer change the node's bounds.
    bool exact(NodeId node) const;
    bool finished() const;
    std::span<const NodeId> reached_nodes(std::uint32_t dimension) const {
        return searches_[dimension].reached_nodes();
    }
    std::size_t arcs_scanned() const;
    std::size_t bytes() const;
    Version version() const { return {this, starts_, arcs_scanned()}; }

private:
    void advance(std::uint32_t dimension, std::size_t arcs);

    const Network* network_ = nullptr;
    Costs limits_;
    std::vector<std::uint32_t> capped_;
    std::vector<Dijkstra> searches_;
    std::uint32_t searched_ = 0;  // a bit for each dimension
    std::size_t starts_ = 0;
    bool lazy_ = false;
};

}  // namespace paretopath::inline search
