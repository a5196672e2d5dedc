#include "paretopath/pareto/variants.h"

#include <map>

#include "paretopath/base/error.h"
#include "paretopath/pareto/census.h"
#include "paretopath/pareto/pick.h"
#include "paretopath/pareto/sampling.h"
#include "paretopath/pareto/ties.h"

namespace paretopath::pareto {
namespace {

class Variant final : public Solver {
public:
    Variant(std::unique_ptr<Solver> solver, const Model& model, const ParetoOptions& options, const Tuning& tuning)
        : solver_(std::move(solver)),
          model_(model),
          tuning_(tuning),
          per_target_(options.fronts == ParetoOptions::Fronts::per_target),
          ties_(options.ties),
          most_ties_(options.max_ties) {
        if (options.pick) picker_.emplace(model, options.pick->weights);
    }

    void solve(const Query& query, Budget& budget, Answer& answer) override {
        room_ = most_ties_;
        all_ties_ = true;
        per_target_ ? solver_->solve_each(query, budget, answer) : solver_->solve(query, budget, answer);
        if (tuning_.stats) {
            const PhaseTimer within(answer.work, Phase::search);
            const PhaseTimer timer(answer.work, Phase::aside);
            count_fronts(answer.paths, answer.work);
        }
        picking_ = picker_ && query.other_sources.empty();  // or the merged front is picked from
        if (ties_ || picking_) {
            std::map<NodeId, std::vector<Path>> fronts;
            const bool merged = !per_target_ && !query.targets.empty();
            for (Path& path : std::exchange(answer.paths, {}))
                fronts[merged ? 0 : path.target].push_back(std::move(path));
            for (auto& [node, front] : fronts)
                deliver(merged ? query : Query{query.source, {node}}, std::move(front), budget, answer);
        }
        if (per_target_ || ties_ || picking_) sort_best_first(answer.paths, *tuning_.pool);
        if (all_ties_) return;
        answer.status = Status::partial;
        answer.reason =
            fmt::format("the cap of {} tied paths struck (--max-ties); each vector still has a path", most_ties_);
    }

    bool follows_limits() const override { return solver_->follows_limits(); }

private:
    // Once for each front of the answer.
    void deliver(const Query& query, std::vector<Path> front, Budget& budget, Answer& answer) {
        if (ties_ && all_ties_ && !budget.spent()) all_ties_ = add_ties(model_, query, tuning_, budget, room_, front);
        if (picking_) {
            answer.paths.push_back(picker_->pick(std::move(front)));
        } else {
            std::ranges::move(front, std::back_inserter(answer.paths));
        }
    }

    std::unique_ptr<Solver> solver_;
    const Model& model_;
    Tuning tuning_;
    bool per_target_, ties_, all_ties_ = true, picking_ = false;
    std::size_t most_ties_, room_ = 0;
    std::optional<Picker> picker_;
};

}  // namespace

std::unique_ptr<Solver> make_variant(FactoryFor<ParetoOptions> make, const Model& model, const ParetoOptions& options,
                                     const Tuning& tuning) {
    const bool sampled = options.sample || options.sample_paths;
    auto solver = sampled ? make_sampled(make, model, options, tuning) : make(model, options, tuning);
    return std::make_unique<Variant>(std::move(solver), model, options, tuning);
}

}  // namespace paretopath::pareto
