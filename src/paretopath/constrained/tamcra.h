// TAMCRA, the Tunable Accuracy Multiple Constraints Routing Algorithm.
//
// Problem  Any path within several limits; it does not aim for few hops. A heuristic.
// Method   Dijkstra on the length max w_i / c_i, keeping at most k undominated sub-paths a node and none longer than 1.
//          If no node ever lacked room, nothing was lost, and finding no path proves that there is none.
// Cost     O(k n log(k n) + k^2 m) for a fixed number of limits.
// Source   De Neve and Van Mieghem; docs/constrained.md says what this rests on.
#pragma once

#include "paretopath/search/solver.h"

namespace paretopath {

std::unique_ptr<Solver> make_tamcra(const Model& model, const ConstrainedOptions& options, const Tuning& tuning);

}  // namespace paretopath
