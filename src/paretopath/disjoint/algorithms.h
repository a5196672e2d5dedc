// The algorithms of `disjoint`. The source file that is named beside each one opens with its method.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::disjoint {

// The default: a minimum-cost flow in the whole network (disjoint.cpp).
std::unique_ptr<Solver> make_flow_disjoint(const Model& model, const DisjointOptions& options,
                                           const ExecutionContext& context);

// The same solver, with each query's flow confined to the subnetwork that `confine` returns.
using Confinement = Network (*)(const Network& network, NodeId source, NodeId target, Budget& budget);
std::unique_ptr<Solver> make_confined_disjoint(const Model& model, const DisjointOptions& options, Confinement confine);

namespace baselines {

// A maximum flow among the arcs of shortest paths (baselines/subgraph.cpp).
std::unique_ptr<Solver> make_subgraph_disjoint(const Model& model, const DisjointOptions& options,
                                               const ExecutionContext& context);

}  // namespace baselines
}  // namespace paretopath::disjoint
