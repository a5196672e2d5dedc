#include "paretopath/pareto/variants/variants.h"

#include <utility>

#include "paretopath/pareto/stats/pareto_set_counter.h"

namespace paretopath::pareto {
namespace {

class SolverWithVariants final : public Solver {
public:
    SolverWithVariants(std::unique_ptr<Solver> solver, const ParetoOptions& options, const ExecutionContext& context)
        : solver_(std::move(solver)),
          context_(context),
          per_target_(options.fronts == ParetoOptions::Fronts::per_target) {}

    void solve(const Query& query, Budget& budget, Answer& answer) override {
        per_target_ ? solver_->solve_each(query, budget, answer) : solver_->solve(query, budget, answer);
        if (context_.stats) {
            const PhaseTimer within(answer.work, Phase::search);
            const PhaseTimer timer(answer.work, Phase::aside);
            count_fronts(answer);
        }
        if (per_target_) sort_best_first(answer.paths, *context_.pool);
    }

    bool follows_limits() const override { return solver_->follows_limits(); }

private:
    std::unique_ptr<Solver> solver_;
    ExecutionContext context_;
    bool per_target_;
};

}  // namespace

std::unique_ptr<Solver> make_variant(FactoryFor<ParetoOptions> make, const Model& model, const ParetoOptions& options,
                                     const ExecutionContext& context) {
    const bool sampled = options.sample || options.sample_paths;
    auto solver = sampled ? make_sampled(make, model, options, context) : make(model, options, context);
    return std::make_unique<SolverWithVariants>(std::move(solver), options, context);
}

}  // namespace paretopath::pareto
