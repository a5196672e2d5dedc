// The solver for `ranked`, which takes the first k paths from a Ranking (search/k_shortest/ranking.h).
#include "paretopath/base/error.h"
#include "paretopath/ranked/algorithms.h"
#include "paretopath/ranked/baselines/yen.h"
#include "paretopath/search/k_shortest/path_ranking.h"

namespace paretopath::ranked {
namespace {

template <class Method>
class RankedSolver final : public Solver {
public:
    RankedSolver(const Model& model, const RankedOptions& options) : wanted_(required(options.k, "-k")) {
        ranking_.prepare(model.network, model.objectives, model.limits);
    }

    void solve(const Query& query, Budget& budget, Answer& answer) override {
        const PhaseTimer timer(answer.work, Phase::search);
        ranking_.start(query.source, query.targets[0]);
        answer.paths = ranking_.take(wanted_, budget);
        answer.work += ranking_.work();
    }

private:
    std::uint64_t wanted_;
    Method ranking_;
};

}  // namespace

std::unique_ptr<Solver> make_postponed_ranked(const Model& model, const RankedOptions& options,
                                              const ExecutionContext& /*context*/) {
    return std::make_unique<RankedSolver<PathRanking>>(model, options);
}

std::unique_ptr<Solver> baselines::make_yen_ranked(const Model& model, const RankedOptions& options,
                                                   const ExecutionContext& /*context*/) {
    return std::make_unique<RankedSolver<Yen>>(model, options);
}

}  // namespace paretopath::ranked
