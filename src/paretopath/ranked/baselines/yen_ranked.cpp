#include "paretopath/ranked/baselines/yen_ranked.h"

#include "paretopath/ranked/baselines/yen.h"
#include "paretopath/ranked/ranked_solver.h"

namespace paretopath::ranked::baselines {

std::unique_ptr<Solver> make_yen_ranked(const Model& model, const RankedOptions& options,
                                        const ExecutionContext& /*context*/) {
    return std::make_unique<RankedSolver<Yen>>(model, options);
}

}  // namespace paretopath::ranked::baselines
