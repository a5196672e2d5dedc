// ParetoBFS, once for each target, with the fronts merged.
//
// Method  A first-in, first-out queue of paths. A path is dropped if the Pareto set of its node or of the target
//         covers it.
// Source  Chen, Cai, Wolf, "Multi-criteria routing in networks with path choices" (ICNP 2015), as section IV-A of
//         Xu et al. (IEEE Access 2023) describes it.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::pareto::baselines {

std::unique_ptr<Solver> make_pareto_bfs(const Model& model, const ParetoOptions& options,
                                        const ExecutionContext& context);

}  // namespace paretopath::pareto::baselines
