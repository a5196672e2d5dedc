// The algorithms of `ranked`. The source file that is named beside each one opens with its method.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::ranked {

// The default: Yen's deviations, each searched only when it is due (search/k_shortest/path_ranking.h).
std::unique_ptr<Solver> make_postponed_ranked(const Model& model, const RankedOptions& options,
                                              const ExecutionContext& context);

namespace baselines {

// Yen's algorithm as Dinitz, Dolev and Kumar use it (baselines/yen.h).
std::unique_ptr<Solver> make_yen_ranked(const Model& model, const RankedOptions& options,
                                        const ExecutionContext& context);

}  // namespace baselines
}  // namespace paretopath::ranked
