// Disjoint paths as a flow of least weight, a unit at a time.
//
// Method  Successive shortest paths. Potentials keep the reduced weights non-negative, so each unit costs one
//         Dijkstra search, stopped at the target. The residual graph is never built; for node-disjoint paths a node
//         is two states, entry and exit. Flow both ways along an undirected link cancels before paths are read off.
// Source  Suurballe, "Disjoint paths in a network" (Networks 4, 1974).
#pragma once

#include "paretopath/search/answer.h"
#include "paretopath/search/budget.h"

namespace paretopath {

class Flow {
public:
    // What the flow has used up between the source's side and the target's.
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
    // A walk for each unit. Loops in them weigh nothing.
    virtual std::vector<std::vector<LinkId>> walks() const = 0;
    // After augment() has failed.
    virtual Cut cut() const = 0;
};

// The network's dimensions are sums, in order of priority. Throws InputError if they are too large to subtract.
std::unique_ptr<Flow> make_flow(const Network& network, bool node_disjoint);

}  // namespace paretopath
