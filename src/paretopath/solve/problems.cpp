#include "paretopath/solve/problems.h"

#include "paretopath/base/description.h"
#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/disjoint/disjoint.h"
#include "paretopath/pareto/astar.h"
#include "paretopath/pareto/bmt.h"
#include "paretopath/pareto/pareto_bfs.h"
#include "paretopath/pareto/variants.h"
#include "paretopath/ranked/ranked.h"
#include "paretopath/solve/verify.h"

namespace paretopath {
namespace {

using enum OptionSpec::Arity;
using enum Algorithm::Guarantee;
using enum Algorithm::Hardware;

constexpr auto kSearchOptions = std::to_array<OptionSpec>({
    {"max", repeated, "NAME=V", "an upper limit on a path's sum or largest value"},
    {"min", repeated, "NAME=V", "a lower limit on a path's product or smallest value"},
    {"link-max", repeated, "NAME=V", "leave out links above this value"},
    {"link-min", repeated, "NAME=V", "leave out links below this value"},
    {"avoid", repeated, "NODE", "leave out this node"},
    {"time-limit", single, "SECONDS", "stop a query after this time, with what is proved"},
    {"memory-limit", single, "SIZE", "stop a query whose search holds this much, such as 4G"},
    {"verify", flag, "", "recompute each answer from the link table"},
    {"stats", flag, "", "count the work in detail"},
    {"isa", single, "NAME", "force an instruction set: avx512, avx2, sse4, ssse3, neon or scalar"},
});

constexpr OptionSpec kCriteria{"criteria", single, "LIST", "columns, each perhaps with :sum, :min, :max or :prod"};

std::string listed_criteria(const Graph& graph, const Options& options) {
    if (options.has("criteria")) return options.text("criteria");
    std::vector<std::string> names{"hops"};
    for (const Column& column : graph.columns) {
        if (column.text.empty()) names.push_back(printable(column.name));
    }
    fail("--criteria is required; {} offers {}", graph.file, join(names, ", "));
}

ValueKind<ParetoOptions::Pick> a_pick() {
    return {[](const Typing& typing) {
                if (same_word(typing.text, "knee")) return ParetoOptions::Pick{};
                if (!contains(typing.text, "="))
                    fail("--pick takes knee, or weights such as delay=2,cost=1, not {}", quote(typing.text));
                return ParetoOptions::Pick{column_values().parse(typing)};
            },
            [](std::string_view name, const ParetoOptions::Pick& pick) { column_values().check(name, pick.weights); }};
}

Description<ParetoOptions> pareto_options() {
    using O = ParetoOptions;
    return {
        {"per-target", &O::fronts, O::Fronts::per_target, "a front for each target, in one list"},
        {"ties", &O::ties, "every simple path whose values are on the front"},
        {"max-ties", &O::max_ties, a_count(0, kMaxLinks), "N", "the cap on paths beyond one a vector (default 100000)"},
        {"pick", &O::pick, a_pick(), "HOW", "one path of each front: knee, or weights such as delay=2,cost=1"},
        {"sample", &O::sample, a_count(1, 1'000'000), "K",
         "heuristic: search only the links of the K best paths by each criterion"},
        {"sample-paths", &O::sample_paths, a_count(1, 1'000'000), "K",
         "heuristic: the front of those paths themselves"},
        {"to-all", &O::fronts, O::Fronts::to_all, "a front for every node, from one search"},
        {"epsilon", &O::epsilon, an_amount_up_to(1000), "E",
         "a smaller front that matches each Pareto path within a factor 1+E on the sums"},
        {"bounds", &O::bounds, one_of<O::Bounds>({{"growing", O::Bounds::growing}, {"whole", O::Bounds::whole}}), "HOW",
         "lower bounds: growing (default), or whole for the whole graph"},
        {"contract", &O::contract, a_when(), "WHEN", "shrink a road-like graph first: auto (default), always or never"},
        {"split", &O::split, a_when(), "WHEN",
         "search the front in parts, each with its own bounds: auto (default), always or never"},
        {"record-checks", &O::record_checks, a_file(), "FILE",
         "save the dominance checks for `paretopath-bench replay`"},
    };
}

template <FactoryFor<ParetoOptions> Make>
std::unique_ptr<Solver> from_text(const Model& model, const Options& options, const Tuning& tuning) {
    constexpr auto kConflicts =
        std::to_array<std::pair<std::string_view, std::string_view>>({{"ties", "epsilon"},
                                                                      {"ties", "sample"},
                                                                      {"ties", "sample-paths"},
                                                                      {"ties", "pick"},
                                                                      {"to-all", "sample"},
                                                                      {"to-all", "sample-paths"},
                                                                      {"to-all", "per-target"},
                                                                      {"to-all", "bounds"},
                                                                      {"to-all", "contract"},
                                                                      {"to-all", "split"},
                                                                      {"to-all", "epsilon"},
                                                                      {"sample", "sample-paths"},
                                                                      {"sample-paths", "epsilon"},
                                                                      {"sample-paths", "record-checks"}});
    for (const auto& [one, other] : kConflicts) {
        if (options.has(one) && options.has(other)) fail("{} and {} exclude each other", dashed(one), dashed(other));
    }
    if (options.has("max-ties") && !options.has("ties")) fail("--max-ties needs --ties");
    return Make(model, pareto_options().read(options), tuning);
}

Problem pareto() {
    return {
        .name = "pareto",
        .summary = "Every best trade-off from a source to any of its targets",
        .example = "pareto links.csv --from Lisbon --to Oslo --to Riga --criteria delay,cost,bandwidth",
        .options =
            [] {
                auto all = pareto_options().specs();
                all.insert(all.begin(), kCriteria);
                return all;
            }(),
        .algorithms =
            {
                {"astar", "multi-objective A* on SIMD fronts", exact, from_text<with_variants<make_astar>>,
                 "to-all epsilon bounds contract split record-checks", simd | threads},
                {"bmt", "bidirectional ParetoBFS for several targets (Xu et al.)", exact,
                 from_text<with_variants<make_bmt>>, "", simd},
                {"bmt-parallel", "bmt with a task for each search", exact, from_text<with_variants<make_parallel_bmt>>,
                 "", simd | all_threads},
                {"pareto-bfs", "ParetoBFS for each target, merged", exact, from_text<with_variants<make_pareto_bfs>>,
                 "", simd},
            },
        .many_targets = true,
        .fields = "picked_from",
        .criteria = listed_criteria,
        .verify = verify_pareto,
    };
}

constexpr OptionSpec kPriorities{"criteria", single, "LIST", "columns that add up, in order of priority"};

void require_sums(Model& model, const Options& /*options*/) {
    for (const Criterion& criterion : std::span(model.criteria).first(model.objectives)) {
        if (criterion.kind == Kind::sum) continue;
        fail("{} combines by {}, but priorities must be sums; write {}:sum to add it up, or limit it with --link-{}",
             quote(criterion.name), kind_name(criterion.kind), printable(criterion.name),
             criterion.higher_is_better() ? "min" : "max");
    }
}

Problem ranked() {
    return {
        .name = "ranked",
        .summary = "The k best simple paths, by criteria in order of priority",
        .example = "ranked links.csv --from Lisbon --to Oslo --criteria delay,cost -k 5",
        .options = {kPriorities, {"k", single, "K", "how many paths"}},
        .algorithms =
            {
                {"postponed", "deviations from one tree, repaired only when due", exact, make_postponed_ranked},
                {"yen", "Yen's algorithm on packed priorities (Dinitz et al.)", exact, make_yen_ranked},
            },
        .criteria = listed_criteria,
        .verify = verify_ranked,
        .prepare = require_sums,
    };
}

Problem disjoint() {
    return {
        .name = "disjoint",
        .summary = "A path and its backups: k paths that share no link, or no node",
        .example = "disjoint links.csv --from Lisbon --to Oslo --criteria delay -k 2 --node-disjoint",
        .options =
            {
                kPriorities,
                {"k", single, "K", "how many paths (default 2)"},
                {"mode", single, "MODE",
                 "min-sum (default): the best total; shortest: each a best path; all-criteria: each best in every "
                 "criterion"},
                {"node-disjoint", flag, "", "share no inner node either"},
            },
        .algorithms =
            {
                {"flow", "successive shortest paths with potentials", exact, make_flow_disjoint},
                {"subgraph", "maximum flow among the shortest paths (Dinitz et al.); not for min-sum", exact,
                 make_subgraph_disjoint},
            },
        .criteria = listed_criteria,
        .verify = verify_disjoint,
        .prepare = require_sums,
    };
}

template <class Entry>
const Entry& find_named(const std::vector<Entry>& entries, std::string_view name, std::string_view what) {
    std::vector<std::string> names;
    for (const Entry& entry : entries) {
        if (same_word(entry.name, name)) return entry;
        names.emplace_back(entry.name);
    }
    fail("there is no {} {}, only {}", what, quote(name), join(names, ", "));
}

}  // namespace

const std::vector<Problem>& problems() {
    static const std::vector<Problem> kProblems{pareto(),          ranked(),      disjoint(), constrained_problem(),
                                                protect_problem(), plan_problem()};
    return kProblems;
}

const Problem& find_problem(std::string_view name) { return find_named(problems(), name, "problem"); }

const Algorithm& Problem::algorithm(std::string_view wanted) const {
    return same_word(wanted, "auto") ? algorithms.front()
                                     : find_named(algorithms, wanted, fmt::format("{} algorithm", name));
}

std::vector<OptionSpec> Problem::all_options() const {
    std::vector<OptionSpec> all = options;
    all.insert(all.end(), kSearchOptions.begin(), kSearchOptions.end());
    return all;
}

void Problem::check_options(const Algorithm& chosen, const Options& given) const {
    if (given.has("isa") && !chosen.uses(simd)) fail("the algorithm {} has no SIMD kernel for --isa", chosen.name);
    if (same_word(given.text("parallel", ""), "search") && !chosen.uses(threads))
        fail("the algorithm {} cannot honour --parallel search: it has one thread a query", chosen.name);
    for (const auto& setting : given.values()) {
        const auto lists = [&](const Algorithm& a) {
            return std::ranges::count(split(a.own_options, " "), setting.first) > 0;
        };
        const auto owner = std::ranges::find_if(algorithms, lists);
        if (owner != algorithms.end() && !lists(chosen))
            fail("the algorithm {} cannot honour {}; {} can", chosen.name, dashed(setting.first), owner->name);
    }
}

}  // namespace paretopath
