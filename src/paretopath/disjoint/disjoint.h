// The default for `disjoint`.
//
// Problem    k paths that share no link, or no inner node: of least total, each a best path, or each best in every
//            criterion at once.
// Method     One flow of least weight (flow.h) serves all three modes.
// Invariant  Its units come cheapest first, so k disjoint best paths exist exactly if the k-th unit is no dearer than
//            the first. And if any path is best in every criterion, those paths are the best ones by priority.
// Cost       k runs of Dijkstra's algorithm; for `all-criteria`, one more for each further criterion.
// Source     The modes `shortest` and `all-criteria` are the problems of Dinitz, Dolev and Kumar.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::disjoint {

std::unique_ptr<Solver> make_flow_disjoint(const Model& model, const DisjointOptions& options,
                                           const ExecutionContext& context);

// The same solver, with each query's flow confined to the part of the network that `confine` returns.
using Confinement = Network (*)(const Network& network, NodeId source, NodeId target, Budget& budget);
std::unique_ptr<Solver> make_confined_disjoint(const Model& model, const DisjointOptions& options, Confinement confine);

}  // namespace paretopath::disjoint
