// The table's entries for `ranked` and `disjoint`, whose criteria are sums in order of priority.
#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/disjoint/algorithms.h"
#include "paretopath/ranked/algorithms.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/problems/merges.h"
#include "paretopath/solve/problems/problems.h"
#include "paretopath/solve/verify/verify.h"

namespace paretopath::solve {
namespace {

constexpr std::string_view kPrioritiesHelp = "columns that add up, in order of priority";

void require_sums(Model& model, const Request& /*request*/) {
    for (const Criterion& criterion : std::span(model.criteria).first(model.objectives)) {
        if (criterion.kind == Kind::sum) continue;
        fail("{} combines by {}, but priorities must be sums; write {}:sum to add it up, or limit it with --link-{}",
             quote(criterion.name), kind_name(criterion.kind), printable(criterion.name),
             criterion.higher_is_better() ? "min" : "max");
    }
}

}  // namespace

Problem ranked_problem() {
    using O = RankedOptions;
    return {
        .name = "ranked",
        .summary = "The k best simple paths, by criteria in order of priority",
        .example = "ranked links.csv --from Lisbon --to Oslo --criteria delay,cost -k 5",
        .defaults = O{},
        .options = options_of<O>({
            {"criteria", &O::criteria, measures(), "LIST", kPrioritiesHelp},
            {"k", &O::k, a_count(1), "K", "how many paths"},
        }),
        .algorithms =
            {
                {"postponed", "deviations from one tree, repaired only when due", Algorithm::exact,
                 by_request<ranked::make_postponed_ranked>},
                {"yen", "Yen's algorithm on packed priorities (Dinitz et al.)", Algorithm::exact,
                 by_request<ranked::baselines::make_yen_ranked>},
            },
        .criteria = listed_criteria<O>,
        .verify = by_request<verify_ranked>,
        .merge = by_request<merge_ranked>,
        .prepare = require_sums,
    };
}

Problem disjoint_problem() {
    using O = DisjointOptions;
    using enum O::Mode;
    return {
        .name = "disjoint",
        .summary = "A path and its backups: k paths that share no link, or no node",
        .example = "disjoint links.csv --from Lisbon --to Oslo --criteria delay -k 2 --node-disjoint",
        .defaults = O{},
        .options = options_of<O>({
            {"criteria", &O::criteria, measures(), "LIST", kPrioritiesHelp},
            {"k", &O::k, a_count(1), "K", "how many paths (default 2)"},
            {"mode", &O::mode,
             one_of<O::Mode>({{"min-sum", min_sum}, {"shortest", shortest}, {"all-criteria", all_criteria}}), "MODE",
             "min-sum (default): the best total; shortest: each a best path; all-criteria: each best in every "
             "criterion"},
            {"node-disjoint", &O::node_disjoint, "share no inner node either"},
        }),
        .algorithms =
            {
                {"flow", "successive shortest paths with potentials", Algorithm::exact,
                 by_request<disjoint::make_flow_disjoint>},
                {"subgraph", "maximum flow among the shortest paths (Dinitz et al.); not for min-sum", Algorithm::exact,
                 by_request<disjoint::baselines::make_subgraph_disjoint>},
            },
        .criteria = listed_criteria<O>,
        .verify = by_request<verify_disjoint>,
        .merge = by_request<merge_disjoint>,
        .prepare = require_sums,
    };
}

}  // namespace paretopath::solve
