#include "paretopath/ranked/ranked.h"

#include "paretopath/base/error.h"
#include "paretopath/search/path_ranking.h"
#include "paretopath/search/yen.h"

namespace paretopath {
namespace {

template <class Method>
class Ranked final : public Solver {
public:
    Ranked(const Model& model, const RankedOptions& options) : wanted_(required(options.k, "-k")) {
        ranking_.prepare(model.network, model.objectives, model.limits);
    }

    void solve(const Query& query, Budget& budget, Answer& answer) override {
        const PhaseTimer timer(answer.work.seconds_search);
        ranking_.start(query.source, query.targets[0]);
        while (answer.paths.size() < wanted_) {
            std::optional<Path> path = ranking_.next(budget);
            if (!path) break;
            answer.paths.push_back(std::move(*path));
        }
        answer.work += ranking_.work();
    }

private:
    std::uint64_t wanted_;
    Method ranking_;
};

}  // namespace

std::unique_ptr<Solver> make_postponed_ranked(const Model& model, const RankedOptions& options,
                                              const Tuning& /*tuning*/) {
    return std::make_unique<Ranked<PathRanking>>(model, options);
}

std::unique_ptr<Solver> make_yen_ranked(const Model& model, const RankedOptions& options, const Tuning& /*tuning*/) {
    return std::make_unique<Ranked<Yen>>(model, options);
}

}  // namespace paretopath
