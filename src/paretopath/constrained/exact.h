// The best path within any number of limits, the default for `constrained`.
//
// Problem  One path of least cost, by default of fewest hops, among those within limits on other sums and products.
// Method   In stages, each paid for only if the one before has not finished: a short label search (limited_search.h)
//          under lower bounds near the target; the same under bounds that reach the source; then Lagrangian bounds
//          (lagrangian.h) and the search in the corridor that they leave. A bottleneck is minimised by `astar`.
// Cost     A few shortest-path searches, and the labels within the Lagrangian gap. Those can be exponentially many;
//          if the budget runs out, the answer holds the best path so far.
#pragma once

#include "paretopath/search/solver.h"

namespace paretopath {

std::unique_ptr<Solver> make_exact_constrained(const Model& model, const ConstrainedOptions& options,
                                               const Tuning& tuning);

}  // namespace paretopath
