// The solver for --to-all, with or without --counts.
#include "paretopath/base/error.h"
#include "paretopath/pareto/whole_graph/whole_graph_search.h"

namespace paretopath::pareto {
namespace {

// Counting keeps no links, and listing ties needs them.
ExecutionContext with_links_for(const ParetoOptions& options, ExecutionContext context) {
    context.links = !options.counts && (context.links || options.ties);
    return context;
}

class ToAll final : public Solver {
public:
    ToAll(const Model& model, const ParetoOptions& options, const ExecutionContext& context)
        : options_(options),
          stats_(context.stats),
          search_(model, with_links_for(options, context), options.record_checks ? &trace_ : nullptr) {
        for (std::size_t d = 0; options.counts && d < model.criteria.size(); ++d) {
            if (model.criteria[d].kind == Kind::prod && model.limits[d] != kInfinite)
                fail("--counts cannot honour a limit on a product, which is held against each path's own factors");
        }
    }

    void solve(const Query& query, Budget& budget, Answer& answer) override {
        answer.work.strategy = RecordedStrategy::delta_stepping;
        if (stats_) answer.work.note_plan("delta-stepping: every node is a target");
        if (options_.counts) {
            search_.count_fronts(query, budget, answer);
        } else {
            search_.find_fronts(query, kInfinite, budget, answer);
        }
        if (options_.record_checks) trace_.save(*options_.record_checks);
    }

    bool follows_limits() const override { return true; }

private:
    ParetoOptions options_;
    bool stats_;
    CheckTrace trace_;
    WholeGraphSearch search_;
};

}  // namespace

std::unique_ptr<Solver> make_to_all(const Model& model, const ParetoOptions& options, const ExecutionContext& context) {
    return std::make_unique<ToAll>(model, options, context);
}

}  // namespace paretopath::pareto
