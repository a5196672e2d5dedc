// ParetoBFS, once for each target, with the fronts merged.
//
// Problem    Find the Pareto front from a source to any of the targets.
// Method     A label-correcting search with a first-in, first-out queue (fifo_search.h). A label is dropped if the
//            Pareto set of its node or of the target covers it. It ends when the queue is empty.
// Invariant  Each Pareto vector is covered by the target's set, or by an extension of a label in the queue.
// Cost       Without a heuristic or an order, it makes about the whole Pareto set of every node, for each target.
// Source     Chen, Cai, Wolf, "Multi-criteria routing in networks with path choices" (ICNP 2015), as section IV-A of
//            Xu et al. (IEEE Access 2023) describes it.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::pareto::baselines {

std::unique_ptr<Solver> make_pareto_bfs(const Model& model, const ParetoOptions& options,
                                        const ExecutionContext& context);

}  // namespace paretopath::pareto::baselines
