// Disjoint paths as a flow of least weight, a unit at a time.
//
// Problem    k paths of least total weight that share no link, or no inner node.
// Method     Successive shortest paths: each unit follows the shortest path in the residual graph, which is never
//            built. For node-disjoint paths a node is two states, entry and exit, joined by an arc of capacity 1. Flow
//            both ways along an undirected link cancels before the paths are read off.
// Invariant  The potentials keep every residual arc's reduced weight non-negative, so Dijkstra's algorithm applies,
//            and after each unit the flow is the lightest of its size.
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

    virtual void start(NodeId source, NodeId target) = 0;
    // Sends one more unit, if it can. With `best_only`, not if that would take a path worse than the best.
    virtual bool augment(bool best_only, Budget& budget, Counters& work) = 0;
    // A walk for each unit. It may have loops of weight zero.
    virtual std::vector<std::vector<LinkId>> walks() const = 0;
    // After augment() has failed.
    virtual Cut cut() const = 0;
};

// The network's dimensions are sums, in order of priority. Throws InputError if they are too large to subtract.
std::unique_ptr<Flow> make_flow(const Network& network, bool node_disjoint);

}  // namespace paretopath::disjoint
