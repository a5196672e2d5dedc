#include "paretopath/ranked/ranked.h"

#include "paretopath/ranked/ranked_solver.h"
#include "paretopath/search/k_shortest/path_ranking.h"

namespace paretopath::ranked {

std::unique_ptr<Solver> make_postponed_ranked(const Model& model, const RankedOptions& options,
                                              const ExecutionContext& /*context*/) {
    return std::make_unique<RankedSolver<PathRanking>>(model, options);
}

}  // namespace paretopath::ranked
