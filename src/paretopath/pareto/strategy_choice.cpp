#include "paretopath/pareto/strategy_choice.h"

#include <fmt/format.h>

#include "paretopath/base/error.h"
#include "paretopath/search/bottleneck_bands.h"

namespace paretopath::pareto {
namespace {

// Below this, bounds for the whole graph cost less than the passes of the two-sided search.
constexpr std::size_t kFewestArcsForHalves = 5'000;
// With three sums and no bottleneck, bounds near the targets guide well, and it takes this many for halves to win.
constexpr std::size_t kFewestArcsForThreeSums = 500'000;
// Each further sum multiplies the sectors, and with a second bottleneck the levels no longer say when to stop.
constexpr std::uint32_t kMostSumsForHalves = 3, kMostBottlenecksForHalves = 1;
// Halves give up after this many scans of the graph for each criterion. The next strategy would have taken about as
// long, so a graph that misleads them costs about twice the time.
constexpr std::size_t kScansWithSumsOnly = 6, kScansWithABottleneck = 12;
constexpr std::size_t kScansForBounds = 2;  // what whole bounds cost, for each criterion
// Setting a query up on the core copies the core. A query that needs less than this part of a scan is done by then.
constexpr std::size_t kPartsOfAScanBeforeTheCore = 32;
// A small world's core is dear to build, keeps most arcs, and only saves some labels. So there it serves only searches
// that cost more than whole bounds, and it takes this many times their effort to be due.
constexpr Effort kSmallWorldDiscount = 8;
// Each further sum multiplies the zones. With more than these, testing a label against them costs more than it saves.
// A small world's fronts are smaller, for as many labels.
constexpr std::uint32_t kMostSumsForZones = 4, kMostSumsForZonesInASmallWorld = 5;
constexpr double kTimeForASample = 0.1;

// A search to all nodes takes about one step along each arc for each path of a front. It has no goal to prune by, so
// its steps are dearer than those of the other searches.
constexpr Effort kEffortOfASharedStep = 8;
constexpr std::size_t kTargetsToJudgeBy = 4;

std::string_view name_of(Strategy strategy) {
    switch (strategy) {
        case Strategy::halves: return "halves";
        case Strategy::bands: return "bands";
        case Strategy::zones: return "zones";
        default: return "forward";
    }
}

bool has_sums_and_a_bottleneck(const Outlook& outlook) { return outlook.sums > 0 && outlook.bottlenecks > 0; }

bool is_exact(const ParetoOptions& options) { return options.epsilon.value_or(0).digits == 0; }

// The trace of checks is that of one search.
bool zones_can_run(const ParetoOptions& options, const Outlook& outlook) {
    return outlook.blended >= 2 && !options.record_checks;
}

// Blends bound neither a bottleneck nor a sum that only has a limit, and the rounds would grope for where paths begin.
bool zones_suit(const Outlook& outlook) {
    return outlook.blended >= 2 && outlook.blended == outlook.sums && outlook.bottlenecks == 0 &&
           outlook.sums <= (outlook.shape == Shape::small_world ? kMostSumsForZonesInASmallWorld : kMostSumsForZones);
}

bool zones_can_pay(const ParetoOptions& options, const Outlook& outlook) {
    return zones_suit(outlook) && !options.record_checks;
}

// These options are about the searches from the source, so whoever sets one gets such a search.
bool tunes_the_forward_search(const ParetoOptions& options) {
    return options.contract == When::always || options.bounds == ParetoOptions::Bounds::whole || options.record_checks;
}

// Empty if halves are the plan.
std::string_view why_not_halves(const ParetoOptions& options, const Outlook& outlook, const SoFar& so_far) {
    if (options.strategy != Strategy::automatic || tunes_the_forward_search(options))
        return "an option rules out halves";
    if (outlook.shape == Shape::spread_out) return "not a small world";
    if (outlook.sums > kMostSumsForHalves || outlook.bottlenecks > kMostBottlenecksForHalves)
        return "too many criteria for halves";
    const bool guided = outlook.shape == Shape::small_world && outlook.sums == 3 && outlook.bottlenecks == 0;
    if (outlook.arcs < (guided ? kFewestArcsForThreeSums : kFewestArcsForHalves)) return "too small a graph for halves";
    return so_far.halves_gave_up ? "halves gave up" : "";
}

Effort effort_for_halves(const Outlook& outlook) {
    return (outlook.bottlenecks > 0 ? kScansWithABottleneck : kScansWithSumsOnly) *
           (outlook.sums + outlook.bottlenecks) * outlook.arcs;
}

Effort effort_of_whole_bounds(const Outlook& outlook) {
    return kScansForBounds * (outlook.sums + outlook.bottlenecks) * outlook.arcs;
}

// The graph or its core, and for how long.
Plan choose_network(const ParetoOptions& options, const Outlook& outlook, const SoFar& so_far) {
    const bool small_world = outlook.shape == Shape::small_world;
    Effort limit = so_far.until_core;
    if (so_far.core_arcs) {
        if (options.contract == When::always || so_far.gave_up_on_graph) return {.on_core = true};
        limit = small_world ? effort_of_whole_bounds(outlook) : outlook.arcs / kPartsOfAScanBeforeTheCore;
    } else if (small_world && limit != kInfinite) {
        limit *= kSmallWorldDiscount;
    }
    return {.limit = limit, .if_it_gives_up = &SoFar::gave_up_on_graph};
}

Plan with(Plan plan, Strategy strategy, std::string_view reason) {
    plan.strategy = strategy;
    plan.reason = reason;
    return plan;
}

}  // namespace

std::string Plan::text() const {
    return fmt::format("{}{}: {}", name_of(strategy), on_core ? " on the core" : "", reason);
}

void check_strategy(const ParetoOptions& options, const Outlook& outlook) {
    if (options.strategy == Strategy::bands && !has_sums_and_a_bottleneck(outlook))
        fail("--strategy bands needs a sum and a bottleneck");
    if (options.strategy == Strategy::zones && !zones_can_run(options, outlook))
        fail("--strategy zones needs two sums among the criteria, and makes too many searches for --record-checks");
    if (options.strategy == Strategy::halves &&
        (options.bounds == ParetoOptions::Bounds::whole || options.record_checks))
        fail("--strategy halves has no lower bounds for --bounds, and no node fronts for --record-checks");
}

bool may_contract(const ParetoOptions& options, const Outlook& outlook, const SoFar& so_far) {
    if (options.contract != When::automatic) return options.contract == When::always;
    return options.fronts != ParetoOptions::Fronts::to_all &&
           plan_for(options, outlook, so_far).strategy != Strategy::halves;
}

// A plain search pays for each label that it settles. Zones settle few, and pay for each arc: a grid's core has more.
LazyContraction::Wanted core_wanted(const ParetoOptions& options, const Outlook& outlook) {
    using Wanted = LazyContraction::Wanted;
    if (options.contract == When::always) return Wanted::regardless;
    const bool zones =
        options.strategy == Strategy::automatic ? zones_can_pay(options, outlook) : options.strategy == Strategy::zones;
    return zones ? Wanted::for_fewer_arcs : Wanted::for_fewer_nodes;
}

Effort credit_toward_contraction(const Plan& plan, const Outlook& outlook, Effort effort) {
    if (plan.strategy == Strategy::halves) return 0;
    if (outlook.shape != Shape::small_world) return effort + 1;
    return effort >= std::min(plan.limit, effort_of_whole_bounds(outlook)) ? effort / kSmallWorldDiscount + 1 : 0;
}

Effort effort_to_share(const ParetoOptions& options, const Outlook& outlook, const TargetsSoFar& so_far) {
    if (options.strategy != Strategy::automatic || tunes_the_forward_search(options) || !is_exact(options) ||
        so_far.done < kTargetsToJudgeBy) {
        return 0;
    }
    const Effort one_by_one = so_far.effort / so_far.done * so_far.left;
    const Effort shared = kEffortOfASharedStep * outlook.arcs * (so_far.paths / so_far.done + 1);
    return shared < one_by_one ? one_by_one : 0;
}

Thinned order_of_thinning(const Outlook& outlook) { return zones_suit(outlook) ? Thinned::by_depth : Thinned::by_lead; }

double time_to_keep_back(const Plan& plan, const ParetoOptions& options, const Outlook& outlook) {
    const bool free_to_choose =
        options.strategy == Strategy::automatic && options.fronts == ParetoOptions::Fronts::merged;
    return free_to_choose && plan.strategy != Strategy::zones && zones_can_run(options, outlook) ? kTimeForASample : 0;
}

Plan plan_for(const ParetoOptions& options, const Outlook& outlook, const SoFar& so_far) {
    if (options.fronts == ParetoOptions::Fronts::to_all) return {Strategy::forward, "every node is a target"};
    if (so_far.time_is_short)
        return {Strategy::zones, "a sample in the time that is left", so_far.core_arcs.has_value()};
    if (options.strategy == Strategy::halves)
        return {Strategy::halves, "as asked", options.contract == When::always && so_far.core_arcs};
    if (why_not_halves(options, outlook, so_far).empty()) {
        return {Strategy::halves, outlook.shape == Shape::small_world ? "a small world" : "a small world of clusters",
                false, effort_for_halves(outlook), &SoFar::halves_gave_up};
    }

    Plan plan = choose_network(options, outlook, so_far);
    if (options.strategy == Strategy::zones) return with(plan, Strategy::zones, "as asked");
    const bool asked = options.strategy != Strategy::automatic;
    if (options.strategy == Strategy::forward) return with(plan, Strategy::forward, "as asked");
    if (has_sums_and_a_bottleneck(outlook) && (asked || outlook.arcs >= kFewestArcsForBands))
        return with(plan, Strategy::bands, asked ? "as asked" : "a bottleneck on a large graph");
    if (!zones_can_pay(options, outlook))
        return with(plan, Strategy::forward, why_not_halves(options, outlook, so_far));

    if (so_far.core_arcs && !plan.on_core)
        return with(plan, Strategy::forward, "the graph as it is may be quick enough");
    if (so_far.forward_proved_long) return with(plan, Strategy::zones, "a large front");
    plan.gives_way = true;
    return with(plan, Strategy::forward, "the front may be small");
}

}  // namespace paretopath::pareto
