// The table's entry for `pareto`.
#include <tuple>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/pareto/algorithms.h"
#include "paretopath/pareto/variants/pick.h"
#include "paretopath/pareto/variants/variants.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/problems/merges.h"
#include "paretopath/solve/problems/problems.h"
#include "paretopath/solve/verify/verify.h"

namespace paretopath::solve {
namespace {

ValueKind<ParetoOptions::Pick> a_pick() {
    return {[](const OptionText& option) {
                if (same_word(option.text, "knee")) return ParetoOptions::Pick{};
                if (!contains(option.text, "="))
                    fail("--pick takes knee, or weights such as delay=2,cost=1, not {}", quote(option.text));
                return ParetoOptions::Pick{column_values().parse(option)};
            },
            [](std::string_view name, const ParetoOptions::Pick& pick) { column_values().check(name, pick.weights); }};
}

Description<ParetoOptions> pareto_options() {
    using O = ParetoOptions;
    using enum OptionSpec::Effect;
    return {
        {"criteria", &O::criteria, measures(), "LIST", "columns, each perhaps with :sum, :min, :max or :prod"},
        {"per-target", &O::fronts, O::Fronts::per_target, "a front for each target, in one list"},
        {"ties", &O::ties, "every simple path whose values are on the front"},
        {"max-ties", &O::max_ties, a_count(0, kMaxLinks), "N", "the cap on paths beyond one a vector (default 100000)"},
        {"pick", &O::pick, a_pick(), "HOW", "one path of each front: knee, or weights such as delay=2,cost=1"},
        {"sample", &O::sample, a_count(1, 1'000'000), "K",
         "heuristic: search only the links of the K best paths by each criterion", approximates},
        {"sample-paths", &O::sample_paths, a_count(1, 1'000'000), "K", "heuristic: the front of those paths themselves",
         approximates},
        {"to-all", &O::fronts, O::Fronts::to_all, "a front for every node, from one search"},
        {"counts", &O::counts, "only count the paths at each node, which takes far less memory"},
        {"epsilon", &O::epsilon, an_amount_up_to(1000), "E",
         "a smaller front that matches each Pareto path within a factor 1+E on the sums", approximates},
        {"strategy", &O::strategy,
         one_of<O::Strategy>({{"auto", O::Strategy::automatic},
                              {"halves", O::Strategy::halves},
                              {"forward", O::Strategy::forward},
                              {"bands", O::Strategy::bands},
                              {"zones", O::Strategy::zones}}),
         "NAME", "force one way to search: auto (default), halves, forward, bands or zones", neutral},
        {"bounds", &O::bounds, one_of<O::Bounds>({{"growing", O::Bounds::growing}, {"whole", O::Bounds::whole}}), "HOW",
         "lower bounds: growing (default), or whole for the whole graph", neutral},
        {"contract", &O::contract, a_when(), "WHEN", "shrink a road-like graph first: auto (default), always or never",
         neutral},
        {"record-checks", &O::record_checks, a_file(), "FILE",
         "save the dominance checks for `paretopath-bench replay`"},
    };
}

// Refuses weights that fit no criterion, before any query is searched.
void check_pick(Model& model, const ParetoOptions& options) {
    if (options.pick) std::ignore = pareto::Picker(model, options.pick->weights);
}

}  // namespace

Problem pareto_problem() {
    using enum Algorithm::Guarantee;
    using enum Algorithm::Hardware;
    return {
        .name = "pareto",
        .summary = "Every best trade-off from a source to any of its targets",
        .example = "pareto links.csv --from Lisbon --to Oslo --to Riga --criteria delay,cost,bandwidth",
        .defaults = ParetoOptions{},
        .options = options_of(pareto_options()),
        .exclusions = {{"ties", "epsilon"},          {"ties", "sample"},
                       {"ties", "sample-paths"},     {"ties", "pick"},
                       {"to-all", "sample"},         {"to-all", "sample-paths"},
                       {"to-all", "per-target"},     {"to-all", "bounds"},
                       {"to-all", "contract"},       {"to-all", "strategy"},
                       {"to-all", "epsilon"},        {"counts", "ties"},
                       {"counts", "pick"},           {"counts", "verify"},
                       {"sample", "sample-paths"},   {"sample-paths", "epsilon"},
                       {"sample-paths", "strategy"}, {"sample-paths", "bounds"},
                       {"sample-paths", "contract"}, {"sample-paths", "record-checks"}},
        .needs = {{"max-ties", "ties"}, {"counts", "to-all"}},
        .algorithms =
            {
                {"astar", "multi-objective A* on SIMD fronts", exact,
                 by_request<pareto::with_variants<pareto::make_astar>>,
                 "to-all epsilon strategy bounds contract record-checks", simd | threads},
                {"bmt", "bidirectional ParetoBFS for several targets (Xu et al.)", exact,
                 by_request<pareto::with_variants<pareto::baselines::make_bmt>>, "", simd},
                {"bmt-parallel", "bmt with a task for each search", exact,
                 by_request<pareto::with_variants<pareto::baselines::make_parallel_bmt>>, "", simd | all_threads},
                {"pareto-bfs", "ParetoBFS for each target, merged", exact,
                 by_request<pareto::with_variants<pareto::baselines::make_pareto_bfs>>, "", simd},
            },
        .many_targets = true,
        .fields = "picked_from",
        .criteria = listed_criteria<ParetoOptions>,
        .verify = by_request<verify_pareto>,
        .merge = by_request<merge_pareto>,
        .finish = by_request<finish_pareto>,
        .prepare = by_request<check_pick>,
    };
}

}  // namespace paretopath::solve
