// The baseline for `ranked`: the first k paths of Yen's algorithm (yen.h).
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::ranked::baselines {

std::unique_ptr<Solver> make_yen_ranked(const Model& model, const RankedOptions& options,
                                        const ExecutionContext& context);

}  // namespace paretopath::ranked::baselines
