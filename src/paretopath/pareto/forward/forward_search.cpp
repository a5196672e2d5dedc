#include "paretopath/pareto/forward/forward_search.h"

#include <cmath>

namespace paretopath::pareto {
namespace {

// The bounds grow in rounds, and after each the search is tried with effort in proportion. In a small world the first
// round scans this many times the root of the arcs, well past where two balls meet.
constexpr double kFirstArcsPerRoot = 25;
constexpr double kGrowth = 4;         // from round to round
constexpr double kForwardShare = 30;  // the search's effort for each arc that the bounds scanned
constexpr double kWholeFraction = 3;  // past one part in this many, the bounds take the whole graph

// With two sums a plain search is cheap, and it takes this many times the effort for zones to pay.
constexpr Effort kPatienceWithTwoSums = 4;
constexpr Effort kEffortOfAnyRounds = 20'000;

}  // namespace

Effort effort_of_blend_bounds(const SearchTask& task, const LowerBounds& bounds) {
    const Network& network = *task.network;
    const std::size_t arcs =
        network.shape == Shape::small_world ? network.arc_count() * network.dimensions() : bounds.arcs_scanned();
    return kEffortOfAnyRounds + arcs * (task.objectives == 2 ? kPatienceWithTwoSums : 1);
}

std::uint32_t choose_lead(const Network& network, std::uint32_t objectives) {
    constexpr std::size_t kSamples = 256;
    std::uint32_t lead = 0;
    double best = -1;
    for (std::uint32_t d = 0; d < objectives; ++d) {
        if (network.is_bottleneck(d)) continue;
        double mean = 0;
        for (std::size_t i = 0; i < kSamples && network.arc_count() > 0; ++i) {
            mean += static_cast<double>(network.forward.cost(network.sample_arc(i, kSamples))[d]) / kSamples;
        }
        if (mean > best) {
            best = mean;
            lead = d;
        }
    }
    return lead;
}

// Grows the bounds from so many arcs each, as far as the effort allows. Returns the next step.
double FrontSearch::reach_the_source(NodeId source, Effort limit, double arcs, Budget& budget) {
    for (; !bounds_.exact(source) && bounds_.arcs_scanned() < limit && !budget.spent(); arcs *= 1.5)
        bounds_.grow(static_cast<std::size_t>(arcs) + 1, *context_.pool, budget);
    return arcs;
}

SearchResult FrontSearch::bound_the_source(const SearchTask& task, Budget& budget, Counters& counters) {
    const PhaseTimer timer(counters, Phase::bounds);
    const Network& network = *task.network;
    if (std::exchange(gave_way_on_, nullptr) != &network) bounds_.start(network, task.query.targets, task.limits);
    const std::size_t before = bounds_.arcs_scanned();
    const double arcs = reach_the_source(task.query.source, task.effort_limit,
                                         std::sqrt(static_cast<double>(network.arc_count() + 1)), budget);
    const bool reached = bounds_.exact(task.query.source);
    // In a small world the rim of any smaller region would be near every node.
    if (reached) {
        bounds_.grow(whole_bounds_ || network.shape == Shape::small_world ? kInfinite : static_cast<std::size_t>(arcs),
                     *context_.pool, budget);
    }
    counters.bound_arcs += bounds_.arcs_scanned() - before;
    return {budget.spent() ? Ending::out_of_budget
            : reached      ? Ending::finished
                           : Ending::out_of_effort,
            bounds_.arcs_scanned() - before};
}

Effort FrontSearch::widen_bounds(Budget& budget, Counters& counters) {
    const PhaseTimer timer(counters, Phase::bounds);
    const std::size_t before = bounds_.arcs_scanned();
    bounds_.grow(before + 1, *context_.pool, budget);  // each as far as all had gone together
    counters.bound_arcs += bounds_.arcs_scanned() - before;
    return bounds_.arcs_scanned() - before;
}

SearchResult FrontSearch::run(SearchTask task, Budget& budget, Counters& counters) {
    const Network& network = *task.network;
    const std::size_t effort_limit = task.effort_limit;
    const auto all_arcs = static_cast<double>(network.arc_count());
    std::uint32_t floored = 0;  // a floor does nearly all that the bounds on its bottleneck would
    for (std::uint32_t d = 0; d < task.floors.size(); ++d) floored |= task.floors[d] > 0 ? 1U << d : 0;
    gave_way_on_ = nullptr;
    bounds_.start(network, task.query.targets, task.limits, floored);
    SearchResult best;
    Effort forward_effort = 0;
    Effort last_effort = 0;
    const auto affordable = [&] { return bounds_.arcs_scanned() < effort_limit; };
    const bool small_world = network.shape == Shape::small_world;
    for (double arcs = (small_world ? kFirstArcsPerRoot : 1) * std::sqrt(all_arcs + 1);; arcs *= kGrowth) {
        {
            const PhaseTimer timer(counters, Phase::bounds);
            // In other graphs a search from outside the bounds' reach only floods its surroundings.
            if (!small_world) arcs = reach_the_source(task.query.source, effort_limit, arcs, budget);
            const bool whole = whole_bounds_ || (small_world && proved_long_) || arcs * kWholeFraction >= all_arcs;
            if (affordable()) bounds_.grow(whole ? kInfinite : static_cast<std::size_t>(arcs), *context_.pool, budget);
        }
        const std::size_t left = effort_limit - std::min(effort_limit, forward_effort + bounds_.arcs_scanned());
        best.ending = budget.spent() ? Ending::out_of_budget : Ending::out_of_effort;
        if (budget.spent() || left == 0) break;
        task.effort_limit = bounds_.finished()
                                ? left
                                : std::min(left, static_cast<std::size_t>(kForwardShare * arcs * network.dimensions()));
        const Effort patience = task.gives_way ? effort_of_blend_bounds(task, bounds_) : kInfinite;
        task.effort_limit = std::min(task.effort_limit, patience);
        SearchResult attempt = engine_.run(task, bounds_, context_, budget, counters);
        forward_effort += last_effort = attempt.effort;
        best.ending = attempt.ending;
        if (attempt.reached >= best.reached) best = std::move(attempt);
        if (best.ending != Ending::out_of_effort || task.effort_limit == left) break;
        if (task.effort_limit == patience) {
            best.ending = Ending::gave_way;
            gave_way_on_ = &network;
            break;
        }
    }
    proved_long_ = last_effort > network.arc_count() * network.dimensions();
    counters.bound_arcs += bounds_.arcs_scanned();
    best.effort = forward_effort + bounds_.arcs_scanned();
    return best;
}

}  // namespace paretopath::pareto
