// H_MCOP, a heuristic for the multi-constrained optimal path.
//
// Problem    A cheap path, by default one of few hops, within limits c_i. A heuristic.
// Method     A reverse Dijkstra on the sum of w_i / c_i gives each node one way to the target. A forward search
//            (few_labels.h) then judges each sub-path as completed by that way. It is led by the sum of (w_i / c_i)^25,
//            and a node prefers the cheaper of the sub-paths whose completion is feasible.
// Invariant  A feasible path has a sum of w_i / c_i no greater than the number of limits. So if the reverse search
//            does not reach the source within that, there is none.
// Cost       Two runs of Dijkstra's algorithm, the second with k sub-paths a node.
// Source     Korkmaz, Krunz, "Multi-constrained optimal path selection" (INFOCOM 2001), from an outline; see
//            docs/constrained.md.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::constrained::baselines {

std::unique_ptr<Solver> make_h_mcop(const Model& model, const ConstrainedOptions& options,
                                    const ExecutionContext& context);

}  // namespace paretopath::constrained::baselines
