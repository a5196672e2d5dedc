// The table's entry for `protect`.
#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/protect/algorithms.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/problems/merges.h"
#include "paretopath/solve/problems/problems.h"
#include "paretopath/solve/verify/verify.h"

namespace paretopath::solve {
namespace {

std::vector<Measure> pair_cost(const Graph& graph, const ProtectOptions& options) {
    return {options.cost.value_or(graph.find_column("cost") != nullptr ? "cost" : "hops")};
}

void prepare_risks(Model& model, const Request& request) {
    const auto& options = request.own<ProtectOptions>();
    if (const Criterion& cost = model.criteria[0]; cost.kind != Kind::sum)
        fail("--cost takes one column that adds up along a path, not {}, which combines by {}", quote(cost.name),
             kind_name(cost.kind));
    model.problem_data = protect::gather_risks(model.graph, options, request.graph.encoding);
}

std::unique_ptr<Solver> make_labels_alone(const Model& model, const ProtectOptions& options,
                                          const ExecutionContext& context) {
    if (model.limited()) fail("the algorithm labels cannot honour a limit on a sum or a product; exact can");
    return protect::make_protector_of<protect::make_risk_labels>(model, options, context);
}

}  // namespace

Problem protect_problem() {
    using O = ProtectOptions;
    using enum O::Choice;
    return {
        .name = "protect",
        .summary = "Pairs of paths that trade shared risks against total cost",
        .example = "protect links.csv --from Lisbon --to Oslo --cost cost --risks srlg",
        .defaults = O{},
        .options = options_of<O>({
            {"cost", &O::cost, a_measure(), "NAME", "the column to add up (default: cost, or else hops)"},
            {"risks", &O::risks, any_text(), "COLUMN", "each link's risks, separated by blanks, ; or | (default srlg)"},
            {"risk-separators", &O::risk_separators, any_text(), "CHARS",
             "other separators, such as ',;' where names have blanks"},
            {"groups", &O::groups, a_file(), "FILE", "a table of risks with their links and nodes"},
            {"node-risks", &O::node_risks, "each node between the ends is a risk too"},
            {"probabilities", &O::probabilities, a_file(), "FILE", "a table of risk and probability"},
            {"default-probability", &O::default_probability, a_number(0, 1), "P", "for the risks that have none"},
            {"max-cost", &O::max_cost, a_bound(true), "C", "a cap on a pair's total cost"},
            {"within", &O::within, a_count(0, kNone), "N",
             "only pairs that share at most N risks more than the fewest"},
            {"max-shared", &O::max_shared, a_count(0, kNone - 1), "N",
             "only pairs that share at most N risks; 0 for the cheapest risk-disjoint pair"},
            {"choose", &O::choose, one_of<O::Choice>({{"all", all}, {"fewest", fewest}, {"available", available}}),
             "WHICH", "all (default), fewest shared risks, or the most available"},
            {"ties", &O::ties, "every pair that is equally good"},
            {"max-ties", &O::max_ties, a_count(1, kNone), "N", "at most this many for each point (default 1000)"},
        }),
        .needs = {{"max-ties", "ties"}},
        .algorithms =
            {
                {"exact", "the next three in turns", Algorithm::exact,
                 by_request<protect::make_protector_of<protect::make_risk_branching, protect::make_risk_labels,
                                                       protect::make_partner_search>>,
                 "", Algorithm::simd},
                {"labels", "paths with undominated risk sets, paired; for tens of risks", Algorithm::exact,
                 by_request<make_labels_alone>, "", Algorithm::simd},
                {"branching", "branch and bound on shared risks; for hundreds", Algorithm::exact,
                 by_request<protect::make_protector_of<protect::make_risk_branching>>},
                {"partners", "grows one path while a partner is left; for few shared risks of many", Algorithm::exact,
                 by_request<protect::make_protector_of<protect::make_partner_search>>},
                {"brra", "ranks pairs by cost (Craveirinha et al.)", Algorithm::exact,
                 by_request<protect::make_protector_of<protect::baselines::make_brra_search>>},
            },
        .answers_in_pairs = true,
        .fields = "shared_risks unavailability shared_unavailability",
        .criteria = by_request<pair_cost>,
        .verify = by_request<verify_protect>,
        .merge = by_request<merge_protect>,
        .finish = by_request<finish_protect>,
        .prepare = prepare_risks,
    };
}

}  // namespace paretopath::solve
