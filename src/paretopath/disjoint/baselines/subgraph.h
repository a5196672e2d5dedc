// Disjoint best paths as a maximum flow in the subgraph of shortest paths.
//
// Problem    k disjoint paths that are each a best path by priority, or each best in every criterion. No `min-sum`.
// Method     Find the distances from the source and to the target, keep the arcs that lie on shortest paths, and repeat
//            within those for the next criterion. Then find a maximum flow in what is left, and split it into paths.
// Invariant  The paths from source to target in the subgraph are exactly the best paths of the whole network.
// Cost       Two runs of Dijkstra's algorithm a criterion, and O(k m) for the flow.
// Source     Dinitz, Dolev, Kumar, "Polynomial time k-shortest multi-criteria prioritized and all-criteria-disjoint
//            paths", section 4.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::disjoint::baselines {

std::unique_ptr<Solver> make_subgraph_disjoint(const Model& model, const DisjointOptions& options,
                                               const ExecutionContext& context);

}  // namespace paretopath::disjoint::baselines
