#include "paretopath/pareto/strategy_choice.h"

#include <fmt/format.h>

#include "paretopath/base/error.h"
#include "paretopath/search/bottleneck_bands.h"

namespace paretopath::pareto {
namespace {

// Below this, bounds for the whole graph cost less than the sectors of the bidirectional search.
constexpr std::size_t kFewestArcsForHalves = 5'000;
// With three sums and no bottleneck, bounds near the targets guide well, and it takes this many for halves to win.
constexpr std::size_t kFewestArcsForThreeSums = 500'000;
// Each further sum multiplies the sectors, and with a second bottleneck the first one's distance bounds say too little.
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
constexpr Effort kEffortOfASharedStep = 2;
constexpr std::size_t kTargetsToJudgeBy = 4;

bool has_sums_and_a_bottleneck(const InstanceFeatures& features) {
    return features.sums > 0 && features.bottlenecks > 0;
}

bool is_exact(const ParetoOptions& options) { return options.epsilon.value_or(0).digits == 0; }

// A trace of checks is of one search, and zones make one for each round.
bool zones_can_run(const ParetoOptions& options, const InstanceFeatures& features) {
    return features.criteria_sums >= 2 && !options.record_checks;
}

// Weighted sums bound neither a bottleneck nor a sum that only has a limit. With either, the first rounds would find no
// path, and so learn nothing.
bool zones_suit(const InstanceFeatures& features) {
    return features.criteria_sums >= 2 && features.criteria_sums == features.sums && features.bottlenecks == 0 &&
           features.sums <= (features.shape == Shape::small_world ? kMostSumsForZonesInASmallWorld : kMostSumsForZones);
}

bool zones_can_pay(const ParetoOptions& options, const InstanceFeatures& features) {
    return zones_suit(features) && !options.record_checks;
}

// These options are about the searches from the source, so whoever sets one gets such a search.
bool tunes_the_forward_search(const ParetoOptions& options) {
    return options.contract == When::always || options.bounds == ParetoOptions::Bounds::whole || options.record_checks;
}

// Returns the reason not to search from both ends, which is empty if there is none.
std::string_view why_not_halves(const ParetoOptions& options, const InstanceFeatures& features,
                                const AttemptHistory& history) {
    if (options.strategy != Strategy::automatic || tunes_the_forward_search(options))
        return "an option rules out halves";
    if (features.shape == Shape::spread_out) return "not a small world";
    if (features.sums > kMostSumsForHalves || features.bottlenecks > kMostBottlenecksForHalves)
        return "too many criteria for halves";
    const bool guided = features.shape == Shape::small_world && features.sums == 3 && features.bottlenecks == 0;
    if (features.arcs < (guided ? kFewestArcsForThreeSums : kFewestArcsForHalves))
        return "too small a graph for halves";
    return history.halves_gave_up ? "halves gave up" : "";
}

Effort effort_for_halves(const InstanceFeatures& features) {
    return (features.bottlenecks > 0 ? kScansWithABottleneck : kScansWithSumsOnly) *
           (features.sums + features.bottlenecks) * features.arcs;
}

Effort effort_of_whole_bounds(const InstanceFeatures& features) {
    return kScansForBounds * (features.sums + features.bottlenecks) * features.arcs;
}

// Chooses between the graph and its core. An attempt on the graph gets a limit, after which the core is worth having.
StrategyChoice choose_network(const ParetoOptions& options, const InstanceFeatures& features,
                              const AttemptHistory& history) {
    const bool small_world = features.shape == Shape::small_world;
    Effort limit = history.until_core;
    if (history.core_arcs) {
        if (options.contract == When::always || history.gave_up_on_graph) return {.on_core = true};
        limit = small_world ? effort_of_whole_bounds(features) : features.arcs / kPartsOfAScanBeforeTheCore;
    } else if (small_world && limit != kInfinite) {
        limit *= kSmallWorldDiscount;
    }
    return {.limit = limit, .if_it_gives_up = &AttemptHistory::gave_up_on_graph};
}

StrategyChoice with(StrategyChoice choice, Strategy strategy, std::string_view reason) {
    choice.strategy = strategy;
    choice.reason = reason;
    return choice;
}

}  // namespace

RecordedStrategy StrategyChoice::recorded() const {
    switch (strategy) {
        case Strategy::halves: return RecordedStrategy::halves;
        case Strategy::bands: return RecordedStrategy::bands;
        case Strategy::zones: return RecordedStrategy::zones;
        default: return RecordedStrategy::forward;
    }
}

std::string StrategyChoice::text() const {
    const std::string name = strategy_names("astar")[static_cast<std::size_t>(recorded())];
    return fmt::format("{}{}: {}", name, on_core ? " on the core" : "", reason);
}

void check_strategy(const ParetoOptions& options, const InstanceFeatures& features) {
    if (options.strategy == Strategy::bands && !has_sums_and_a_bottleneck(features))
        fail("--strategy bands needs a sum and a bottleneck");
    if (options.strategy == Strategy::zones && !zones_can_run(options, features))
        fail("--strategy zones needs two sums among the criteria, and makes too many searches for --record-checks");
    if (options.strategy == Strategy::halves &&
        (options.bounds == ParetoOptions::Bounds::whole || options.record_checks))
        fail("--strategy halves has no lower bounds for --bounds, and no node fronts for --record-checks");
}

bool may_contract(const ParetoOptions& options, const InstanceFeatures& features, const AttemptHistory& history) {
    if (options.contract != When::automatic) return options.contract == When::always;
    return choose_strategy(options, features, history).strategy != Strategy::halves;
}

// A plain search pays for each label that it expands, so it gains from fewer nodes. Zones expand few labels, and pay
// for each arc in their bounds. A grid's core has fewer nodes but more arcs.
LazyContraction::Wanted core_wanted(const ParetoOptions& options, const InstanceFeatures& features) {
    using Wanted = LazyContraction::Wanted;
    if (options.contract == When::always) return Wanted::regardless;
    const bool zones = options.strategy == Strategy::automatic ? zones_can_pay(options, features)
                                                               : options.strategy == Strategy::zones;
    return zones ? Wanted::for_fewer_arcs : Wanted::for_fewer_nodes;
}

Effort credit_toward_contraction(const StrategyChoice& choice, const InstanceFeatures& features, Effort effort) {
    if (choice.strategy == Strategy::halves) return 0;
    if (features.shape != Shape::small_world) return effort + 1;
    return effort >= std::min(choice.limit, effort_of_whole_bounds(features)) ? effort / kSmallWorldDiscount + 1 : 0;
}

Effort effort_to_share(const ParetoOptions& options, const InstanceFeatures& features, const TargetsSoFar& targets) {
    if (options.strategy != Strategy::automatic || tunes_the_forward_search(options) || !is_exact(options) ||
        targets.done < kTargetsToJudgeBy) {
        return 0;
    }
    const Effort one_by_one = targets.effort / targets.done * targets.left;
    const Effort shared = kEffortOfASharedStep * features.arcs * (targets.paths / targets.done + 1);
    return shared < one_by_one ? one_by_one : 0;
}

PickOrder order_of_picks(const InstanceFeatures& features) {
    return zones_suit(features) ? PickOrder::by_depth : PickOrder::by_lead;
}

double time_to_keep_back(const StrategyChoice& choice, const ParetoOptions& options, const InstanceFeatures& features) {
    const bool free_to_choose =
        options.strategy == Strategy::automatic && options.fronts == ParetoOptions::Fronts::merged;
    return free_to_choose && choice.strategy != Strategy::zones && zones_can_run(options, features) ? kTimeForASample
                                                                                                    : 0;
}

StrategyChoice choose_strategy(const ParetoOptions& options, const InstanceFeatures& features,
                               const AttemptHistory& history) {
    if (history.time_is_short)
        return {Strategy::zones, "a sample in the time that is left", history.core_arcs.has_value()};
    if (options.strategy == Strategy::halves)
        return {Strategy::halves, "as asked", options.contract == When::always && history.core_arcs};
    if (why_not_halves(options, features, history).empty()) {
        return {Strategy::halves, features.shape == Shape::small_world ? "a small world" : "a small world of clusters",
                false, effort_for_halves(features), &AttemptHistory::halves_gave_up};
    }

    StrategyChoice choice = choose_network(options, features, history);
    if (options.strategy == Strategy::zones) return with(choice, Strategy::zones, "as asked");
    const bool asked = options.strategy != Strategy::automatic;
    if (options.strategy == Strategy::forward) return with(choice, Strategy::forward, "as asked");
    if (has_sums_and_a_bottleneck(features) && (asked || features.arcs >= kFewestArcsForBands))
        return with(choice, Strategy::bands, asked ? "as asked" : "a bottleneck on a large graph");
    if (!zones_can_pay(options, features))
        return with(choice, Strategy::forward, why_not_halves(options, features, history));

    if (history.core_arcs && !choice.on_core)
        return with(choice, Strategy::forward, "the graph as it is may be quick enough");
    if (history.forward_proved_long) return with(choice, Strategy::zones, "a large front");
    choice.gives_way = true;
    return with(choice, Strategy::forward, "the front may be small");
}

}  // namespace paretopath::pareto
