// The table's entry for `constrained`.
#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/constrained/bk_eb.h"
#include "paretopath/constrained/bsa.h"
#include "paretopath/constrained/exact.h"
#include "paretopath/constrained/h_mcop.h"
#include "paretopath/constrained/tamcra.h"
#include "paretopath/solve/problems.h"
#include "paretopath/solve/verify.h"

namespace paretopath {
namespace {

void require_one_goal(Model& model, const Options& options) {
    if (model.objectives != 1)
        fail("--minimize takes one column, not {}; pareto takes several", quote(options.text("minimize")));
}

void verify_constrained(const Model& model, const Options& /*options*/, const Query& query, const Answer& answer) {
    verify_in_order(model, query, answer);
    require(answer.status != Status::complete || answer.paths.size() == 1, "an exact answer is not one path");
}

}  // namespace

Problem constrained_problem() {
    return {
        .name = "constrained",
        .summary = "One best path within any number of limits",
        .example = "constrained links.csv --from Lisbon --to Oslo --max delay=40 --max loss=0.01 --minimize cost",
        .options =
            {
                {"minimize", OptionSpec::single, "NAME", "the column to optimise, perhaps with a kind (default hops)"},
                {"k", OptionSpec::single, "K",
                 "paths kept at a node (default 2, h-mcop 1); for bsa the largest factor"},
                {"lagrangian", OptionSpec::single, "WHEN", "Lagrangian bounds: auto (default), always or never"},
            },
        .algorithms =
            {
                {"exact", "label setting under lower and Lagrangian bounds", Algorithm::exact, make_exact_constrained,
                 "lagrangian", Algorithm::simd | Algorithm::threads},
                {"bk-eb", "k-EB from both ends", Algorithm::heuristic, make_bk_eb, "k"},
                {"k-eb", "lists the k best paths of every hop count", Algorithm::heuristic, make_k_eb, "k"},
                {"tamcra", "k sub-paths a node, by their largest share of a limit", Algorithm::heuristic, make_tamcra,
                 "k"},
                {"h-mcop", "Dijkstra that looks ahead along a reverse tree", Algorithm::heuristic, make_h_mcop, "k"},
                {"bsa", "binary search on a weighted sum; two limits only", Algorithm::heuristic, make_bsa, "k"},
            },
        .fields = "hop_count",
        .criteria = [](const Graph&, const Options& options) { return options.text("minimize", "hops"); },
        .verify = verify_constrained,
        .prepare = require_one_goal,
    };
}

}  // namespace paretopath
