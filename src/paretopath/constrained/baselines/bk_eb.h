// Bk-EB, and k-EB by itself.
//
// Problem    A path of few hops within limits c_i. Both are heuristics.
// Method     Run k-EB (all_hops.h) under the cost f(x) = sum of x_i / c_i, until a layer holds a feasible path. If none
//            does, run it again from the target, with a limit that the cheapest path breaks weighted up until that path
//            costs as much as the limits do. `k-eb` is the first pass run to the end, listing every feasible path.
// Invariant  A feasible path costs at most f(c). So if the cheapest path costs more, there is none (Theorem 1).
// Cost       Two passes of at most n layers.
// Source     The Bk-EB paper (2005), sections 3 and 4.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::constrained::baselines {

std::unique_ptr<Solver> make_bk_eb(const Model& model, const ConstrainedOptions& options,
                                   const ExecutionContext& context);
std::unique_ptr<Solver> make_k_eb(const Model& model, const ConstrainedOptions& options,
                                  const ExecutionContext& context);

}  // namespace paretopath::constrained::baselines
