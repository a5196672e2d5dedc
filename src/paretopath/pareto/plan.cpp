#include "paretopath/pareto/plan.h"

#include <fmt/format.h>

#include "paretopath/base/error.h"
#include "paretopath/pareto/segments.h"

namespace paretopath::pareto {
namespace {

// Below this, bounds for the whole graph cost less than the passes of the two-sided search.
constexpr std::size_t kFewestArcsForHalves = 10'000;
// Each further sum doubles the subsets of sums that need a pass, and each further bottleneck loosens the stopping rule.
constexpr std::uint32_t kMostSumsForHalves = 3, kMostBottlenecksForHalves = 1;
// The two-sided search gives up when it has cost as much as this many scans of the graph. Bands under whole bounds
// cost about that, so a graph that only looks like a small world takes at most twice as long.
constexpr std::size_t kScansForHalves = 40;
// Each band pays for its own bounds, which a smaller graph does not repay.
constexpr std::size_t kFewestArcsForBands = 10'000;
// Setting a query up on the core copies the core. A query that needs less than this part of a scan is done by then.
constexpr std::size_t kLocalQueriesAScan = 32;

std::string_view name_of(Strategy strategy) {
    switch (strategy) {
        case Strategy::halves: return "halves";
        case Strategy::bands: return "bands";
        case Strategy::segments: return "segments";
        default: return "forward";
    }
}

bool has_sums_and_a_bottleneck(const Outlook& outlook) { return outlook.sums > 0 && outlook.bottlenecks > 0; }

bool is_exact_front_of_two_sums(const ParetoOptions& options, const Outlook& outlook) {
    return outlook.sums == 2 && outlook.bottlenecks == 0 && !outlook.limited && options.epsilon.value_or(0).digits == 0;
}

// These options are about the searches from the source, so whoever sets one gets such a search.
bool tunes_the_forward_search(const ParetoOptions& options) {
    return options.split != When::automatic || options.contract == When::always ||
           options.bounds == ParetoOptions::Bounds::whole || options.record_checks;
}

bool suits_halves(const Outlook& outlook) {
    return outlook.graph.small_world && outlook.graph.arcs >= kFewestArcsForHalves &&
           outlook.sums <= kMostSumsForHalves && outlook.bottlenecks <= kMostBottlenecksForHalves;
}

// The graph or its core, and for how long.
Plan choose_network(const ParetoOptions& options, const Outlook& outlook, const SoFar& so_far) {
    if (!so_far.core_arcs) return {.limit = so_far.until_core, .if_it_gives_up = &SoFar::gave_up_on_graph};
    if (options.contract == When::always || so_far.gave_up_on_graph) return {.on_core = true};
    return {.limit = outlook.graph.arcs / kLocalQueriesAScan, .if_it_gives_up = &SoFar::gave_up_on_graph};
}

Plan with(Plan plan, Strategy strategy, std::string_view reason) {
    plan.strategy = strategy;
    plan.reason = reason;
    return plan;
}

}  // namespace

std::string Plan::text() const { return fmt::format("{}{}: {}", name_of(strategy), on_core ? " on the core" : "", reason); }

void check_strategy(const ParetoOptions& options, const Outlook& outlook) {
    if (options.strategy == Strategy::bands && !has_sums_and_a_bottleneck(outlook))
        fail("--strategy bands needs a sum and a bottleneck");
    if (options.strategy == Strategy::segments && !is_exact_front_of_two_sums(options, outlook))
        fail("--strategy segments needs two sums, without a limit on a sum and without --epsilon");
    if (options.strategy == Strategy::halves && (options.bounds == ParetoOptions::Bounds::whole || options.record_checks))
        fail("--strategy halves has no lower bounds for --bounds, and no node fronts for --record-checks");
}

Plan plan_for(const ParetoOptions& options, const Outlook& outlook, const SoFar& so_far) {
    if (options.fronts == ParetoOptions::Fronts::to_all) return {Strategy::forward, "every node is a target"};
    if (options.strategy == Strategy::halves) return {Strategy::halves, "as asked", options.contract == When::always && so_far.core_arcs};
    if (options.strategy == Strategy::automatic && !tunes_the_forward_search(options) && suits_halves(outlook) &&
        !so_far.halves_gave_up) {
        return {Strategy::halves, "a small-world graph", false, kScansForHalves * outlook.graph.arcs,
                &SoFar::halves_gave_up};
    }

    Plan plan = choose_network(options, outlook, so_far);
    if (so_far.segments_gave_up) return with(plan, Strategy::forward, "no weights split this front");
    const bool asked = options.strategy != Strategy::automatic || options.split != When::automatic;
    if (options.strategy == Strategy::forward || options.split == When::never)
        return with(plan, Strategy::forward, "as asked");
    if (has_sums_and_a_bottleneck(outlook) && (asked || outlook.graph.arcs >= kFewestArcsForBands))
        return with(plan, Strategy::bands, asked ? "as asked" : "a bottleneck on a large graph");
    if (!is_exact_front_of_two_sums(options, outlook)) return with(plan, Strategy::forward, "nothing to split");

    if (!asked && plan.limit != kInfinite) return with(plan, Strategy::forward, "it may end before the core pays");
    if (asked || so_far.forward_proved_long) {
        return {Strategy::segments, asked ? "as asked" : "a large front of two sums", plan.on_core, kInfinite,
                &SoFar::segments_gave_up};
    }
    plan.limit = Segments::effort_worth_splitting(plan.on_core ? *so_far.core_arcs : outlook.graph.arcs);
    plan.if_it_gives_up = &SoFar::forward_proved_long;
    return with(plan, Strategy::forward, "the front of two sums may be small");
}

}  // namespace paretopath::pareto
