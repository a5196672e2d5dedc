// TAMCRA, the Tunable Accuracy Multiple Constraints Routing Algorithm.
//
// Problem    Any path within limits c_i; it does not aim for few hops. A heuristic.
// Method     Dijkstra on the length max w_i / c_i, keeping at most k undominated sub-paths a node (few_labels.h) and
//            none longer than 1.
// Invariant  A useful sub-path is lost only where a node lacks room. If none ever did, finding no path is a proof.
// Cost       O(k n log(k n) + k^2 m) for a fixed number of limits.
// Source     De Neve and Van Mieghem, from an outline; see docs/constrained.md.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::constrained::baselines {

std::unique_ptr<Solver> make_tamcra(const Model& model, const ConstrainedOptions& options,
                                    const ExecutionContext& context);

}  // namespace paretopath::constrained::baselines
