// H_MCOP, a heuristic for the multi-constrained optimal path.
//
// Problem  A cheap path, by default one of few hops, within several limits. A heuristic.
// Method   A reverse Dijkstra on the sum of w_i / c_i. If the source is farther than the limits are, there is no path.
//          Then a forward one that judges a sub-path joined to that tree's remainder: it is led by the sum of
//          (w_i / c_i)^25, and a node prefers the cheaper of the sub-paths that are foreseen to be feasible.
// Cost     Two runs of Dijkstra's algorithm, the second with k sub-paths a node.
// Source   Korkmaz and Krunz; docs/constrained.md says what this rests on.
#pragma once

#include "paretopath/search/solver.h"

namespace paretopath {

std::unique_ptr<Solver> make_h_mcop(const Model& model, const ConstrainedOptions& options, const Tuning& tuning);

}  // namespace paretopath
