// The solver for `ranked`: takes the first k paths from a Ranking (search/ranking.h).
#pragma once

#include "paretopath/base/error.h"
#include "paretopath/model/solver.h"

namespace paretopath::ranked {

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

}  // namespace paretopath::ranked
