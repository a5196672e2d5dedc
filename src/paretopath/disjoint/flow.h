// Disjoint paths as a minimum-cost flow, one unit at a time.
//
// Problem    k paths of least total weight that share no link, or no inner node.
// Method     Successive shortest paths, which for k = 2 is Suurballe's algorithm. Every arc has capacity 1, and each
//            unit follows the shortest path in the residual graph, which is never built. For node-disjoint paths a
//            node is split into two states, entry and exit, joined by an arc of capacity 1. Flow both ways along an
//            undirected link cancels before the paths are read off.
// Invariant  The potential p(v) is the sum of v's distances in the earlier searches. It keeps the reduced cost w(u, v)
//            + p(u) - p(v) of every residual arc non-negative, so Dijkstra's algorithm applies, and after each unit
//            the flow is the lightest of its size.
// Cost       One run of Dijkstra's algorithm a unit, stopped at the target.
// Source     Suurballe, "Disjoint paths in a network", Networks 4 (1974).
#pragma once

#include "paretopath/search/answer.h"
#include "paretopath/search/budget.h"

namespace paretopath::disjoint {

class Flow {
public:
    // A smallest set of links and nodes whose removal separates the source from the target.
    struct Cut {
        std::vector<LinkId> links;
        std::vector<NodeId> nodes;
    };

    Flow() = default;
    Flow(const Flow&) = delete;
    Flow& operator=(const Flow&) = delete;
    virtual ~Flow() = default;

    // Begins an empty flow between two different nodes.
    virtual void start(NodeId source, NodeId target) = 0;
    // Sends one more unit along a shortest residual path, and returns whether there was one within the budget. With
    // `best_only`, the path must be as light as the first unit's.
    virtual bool augment(bool best_only, Budget& budget, Counters& work) = 0;
    // Decomposes the flow into a walk for each unit. A walk may have loops of weight zero.
    virtual std::vector<std::vector<LinkId>> walks() const = 0;
    // Returns a minimum cut, which shows why the flow cannot grow. Call it only after augment() has found no path.
    virtual Cut cut() const = 0;
};

// Makes the flow for a network whose dimensions are sums, in order of priority. Throws InputError if the costs are so
// large that potentials could overflow.
std::unique_ptr<Flow> make_flow(const Network& network, bool node_disjoint);

}  // namespace paretopath::disjoint
