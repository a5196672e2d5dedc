// The table's entry for `constrained`.
#include "paretopath/constrained/algorithms.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/problems/merges.h"
#include "paretopath/solve/problems/problems.h"
#include "paretopath/solve/verify/verify.h"

namespace paretopath::solve {

Problem constrained_problem() {
    using O = ConstrainedOptions;
    return {
        .name = "constrained",
        .summary = "One best path within any number of limits",
        .example = "constrained links.csv --from Lisbon --to Oslo --max delay=40 --max loss=0.01 --minimize cost",
        .defaults = O{},
        .options = options_of<O>({
            {"minimize", &O::minimize, a_measure(), "NAME",
             "the column to optimise, perhaps with a kind (default hops)"},
            {"k", &O::k, a_count(1, kMaxPathCost), "K",
             "paths kept at a node (default 2, h-mcop 1); for bsa the largest factor"},
            {"lagrangian", &O::lagrangian, a_when(), "WHEN", "Lagrangian bounds: auto (default), always or never",
             OptionSpec::neutral},
        }),
        .algorithms =
            {
                {"exact", "label setting under lower and Lagrangian bounds", Algorithm::exact,
                 by_request<constrained::make_exact_constrained>, "lagrangian", Algorithm::simd | Algorithm::threads},
                {"bk-eb", "k-EB from both ends", Algorithm::heuristic, by_request<constrained::baselines::make_bk_eb>,
                 "k"},
                {"k-eb", "lists the k best paths of every hop count", Algorithm::heuristic,
                 by_request<constrained::baselines::make_k_eb>, "k"},
                {"tamcra", "k sub-paths a node, by their largest share of a limit", Algorithm::heuristic,
                 by_request<constrained::baselines::make_tamcra>, "k"},
                {"h-mcop", "Dijkstra that looks ahead along a reverse tree", Algorithm::heuristic,
                 by_request<constrained::baselines::make_h_mcop>, "k"},
                {"bsa", "binary search on a weighted sum; two limits only", Algorithm::heuristic,
                 by_request<constrained::baselines::make_bsa>, "k"},
            },
        .fields = "hop_count",
        .criteria = [](const Graph&, const Request& request) { return std::vector{request.own<O>().minimize}; },
        .verify = by_request<verify_constrained>,
        .merge = by_request<merge_constrained>,
    };
}

}  // namespace paretopath::solve
