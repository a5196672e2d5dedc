// The default for `ranked`. Its method is in search/path_ranking.h, where other problems use it too.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::ranked {

std::unique_ptr<Solver> make_postponed_ranked(const Model& model, const RankedOptions& options,
                                              const ExecutionContext& context);

}  // namespace paretopath::ranked
