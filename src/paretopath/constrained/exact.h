// The default for `constrained`.
//
// Problem    One path of least cost, by default of fewest hops, among those within limits on other sums and products.
// Method     Three stages, each run only if the one before has not finished:
//            1. a short label search (limited_search.h), with lower bounds near the target only;
//            2. the same, with bounds that reach the source;
//            3. Lagrangian bounds (lagrangian.h), and the label search among the nodes that they do not rule out.
//            A bottleneck is minimised by the Pareto search instead.
// Invariant  All stages share the best path so far (incumbent.h), and drop only what cannot beat it.
// Cost       A few shortest-path searches, and the labels whose weighted sum lies between the Lagrangian bound and the
//            best path. Those can be exponentially many; if the budget runs out, the answer is the best path so far.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::constrained {

std::unique_ptr<Solver> make_exact_constrained(const Model& model, const ConstrainedOptions& options,
                                               const ExecutionContext& context);

}  // namespace paretopath::constrained
