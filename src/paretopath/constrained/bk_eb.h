// Bk-EB, and k-EB by itself.
//
// Problem  A path of few hops within several limits. Both are heuristics.
// Method   k-EB (all_hops.h) under the cost f(x) = sum of x_i / c_i, until a layer holds a feasible path. If none does
//          and the cheapest path costs more than f(c), there is none (Theorem 1). Otherwise a second pass runs from the
//          target, with the limit that this path breaks weighted up until the path costs as much as the limits do.
//          `k-eb` is the first pass run to the end; it lists the feasible paths of every layer.
// Cost     Two passes of at most n layers.
// Source   The Bk-EB paper (2005), sections 3 and 4.
#pragma once

#include "paretopath/search/solver.h"

namespace paretopath {

std::unique_ptr<Solver> make_bk_eb(const Model& model, const ConstrainedOptions& options, const Tuning& tuning);
std::unique_ptr<Solver> make_k_eb(const Model& model, const ConstrainedOptions& options, const Tuning& tuning);

}  // namespace paretopath
