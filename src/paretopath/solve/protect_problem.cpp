// The table's entry for `protect`.
#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/protect/branching.h"
#include "paretopath/protect/brra.h"
#include "paretopath/protect/labels.h"
#include "paretopath/protect/protector.h"
#include "paretopath/solve/problems.h"
#include "paretopath/solve/verify.h"

namespace paretopath {
namespace {

std::string pair_cost(const Graph& graph, const Options& options) {
    return options.text("cost", graph.find_column("cost") != nullptr ? "cost" : "hops");
}

void prepare_risks(Model& model, const Options& options) {
    if (model.objectives != 1 || model.criteria[0].kind != Kind::sum)
        fail("--cost takes one column that adds up along a path, not {}", quote(pair_cost(model.graph, options)));
    for (const PathLimit& limit : model.requirements.path_limits) {
        if (limit.kind == Kind::sum || limit.kind == Kind::prod)
            fail("{}: protect cannot limit a path's sum or product; --max-cost caps the pair's total", limit.text);
    }
    model.problem_data = gather_risks(model.graph, options);
}

}  // namespace

Problem protect_problem() {
    return {
        .name = "protect",
        .summary = "Pairs of paths that trade shared risks against total cost",
        .example = "protect links.csv --from Lisbon --to Oslo --cost cost --risks srlg",
        .options =
            {
                {"cost", OptionSpec::single, "NAME", "the column to add up (default: cost, or else hops)"},
                {"risks", OptionSpec::single, "COLUMN",
                 "each link's risks, separated by blanks, ; or | (default srlg)"},
                {"risk-separators", OptionSpec::single, "CHARS",
                 "other separators, such as ',;' where names have blanks"},
                {"groups", OptionSpec::single, "FILE", "a table of risks with their links and nodes"},
                {"node-risks", OptionSpec::flag, "", "each node between the ends is a risk too"},
                {"probabilities", OptionSpec::single, "FILE", "a table of risk and probability"},
                {"default-probability", OptionSpec::single, "P", "for the risks that have none"},
                {"max-cost", OptionSpec::single, "C", "a cap on a pair's total cost"},
                {"within", OptionSpec::single, "N", "only pairs that share at most N risks more than the fewest"},
                {"choose", OptionSpec::single, "WHICH", "all (default), fewest shared risks, or the most available"},
                {"ties", OptionSpec::flag, "", "every pair that is equally good"},
                {"max-ties", OptionSpec::single, "N", "at most this many for each point (default 1000)"},
            },
        .algorithms =
            {
                {"exact", "branching and labels in turns", Algorithm::exact,
                 make_protector_of<make_risk_branching, make_risk_labels>, "", Algorithm::simd},
                {"labels", "paths with undominated risk sets, paired; for tens of risks", Algorithm::exact,
                 make_protector_of<make_risk_labels>, "", Algorithm::simd},
                {"branching", "branch and bound on shared risks; for hundreds", Algorithm::exact,
                 make_protector_of<make_risk_branching>},
                {"brra", "ranks pairs by cost (Craveirinha et al.)", Algorithm::exact,
                 make_protector_of<make_brra_search>},
            },
        .answers_in_pairs = true,
        .fields = "shared_risks unavailability shared_unavailability",
        .criteria = pair_cost,
        .verify = verify_protect,
        .prepare = prepare_risks,
    };
}

}  // namespace paretopath
