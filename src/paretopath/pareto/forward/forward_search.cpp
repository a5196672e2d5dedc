#include "paretopath/pareto/forward/forward_search.h"

#include <cmath>

namespace paretopath::pareto {
namespace {

// In a small world, balls around two nodes meet after about sqrt(m) of the m arcs. For the first attempt, each backward
// search scans this many times that.
constexpr double kFirstArcsPerRoot = 25;
constexpr double kGrowth = 4;         // from one attempt to the next
constexpr double kForwardShare = 30;  // the search's effort for each arc that the bounds scanned
constexpr double kWholeFraction = 3;  // past one part in this many, the bounds take the whole graph

// With two sums a plain search is cheap, and it takes this many times the effort for zones to pay.
constexpr Effort kPatienceWithTwoSums = 4;
constexpr Effort kEffortOfAnyRounds = 20'000;

}  // namespace

Effort effort_to_begin_zones(const SearchTask& task, const LowerBounds& bounds) {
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

// Grows each backward search to `arcs` scanned arcs, and by half again each time, until the source's bounds are exact
// or the effort runs out. Returns the number of arcs that would have come next.
double ForwardSearch::grow_to_the_source(NodeId source, Effort limit, double arcs, Budget& budget) {
    for (; !bounds_.exact(source) && bounds_.arcs_scanned() < limit && !budget.spent(); arcs *= 1.5)
        bounds_.grow(static_cast<std::size_t>(arcs) + 1, *context_.pool, budget);
    return arcs;
}

void ForwardSearch::start_bounds(const ForwardTask& task) {
    // A band's floor does nearly all that a heuristic for its bottleneck would, so that search is skipped.
    const Costs& floors = task.band.floors;
    std::uint32_t floored = 0;
    for (std::uint32_t d = 0; d < floors.size(); ++d) floored |= floors[d] > 0 ? 1U << d : 0;
    bounds_.start(*task.network, task.query.targets, task.limits, floored);
}

SearchResult ForwardSearch::bound_the_source(const SearchTask& task, Budget& budget, Counters& counters) {
    const PhaseTimer timer(counters, Phase::bounds);
    const Network& network = *task.network;
    const std::size_t before = bounds_.arcs_scanned();
    const double arcs = grow_to_the_source(task.query.source, task.effort_limit,
                                           std::sqrt(static_cast<double>(network.arc_count() + 1)), budget);
    const bool reached = bounds_.exact(task.query.source);
    // In a small world every node is near the edge of any smaller region, where the bounds say little.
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

Effort ForwardSearch::grow_bounds(Budget& budget, Counters& counters) {
    const PhaseTimer timer(counters, Phase::bounds);
    const std::size_t before = bounds_.arcs_scanned();
    bounds_.grow(before + 1, *context_.pool, budget);
    counters.bound_arcs += bounds_.arcs_scanned() - before;
    return bounds_.arcs_scanned() - before;
}

SearchResult ForwardSearch::run_once(const ForwardTask& task, Budget& budget, Counters& counters) {
    const std::uint32_t dimensions = task.network->dimensions();
    if (!engine_) engine_ = make_32_bit_engine(dimensions);
    SearchResult result = engine_->run(task, bounds_, context_, budget, counters);
    if (result.ending != Ending::overflow) return result;
    engine_ = make_64_bit_engine(dimensions);
    return engine_->run(task, bounds_, context_, budget, counters);
}

SearchResult ForwardSearch::run(ForwardTask task, Budget& budget, Counters& counters, bool gives_way) {
    const Network& network = *task.network;
    const Effort effort_limit = task.effort_limit;
    const auto all_arcs = static_cast<double>(network.arc_count());
    start_bounds(task);
    SearchResult best;  // the attempt that got farthest, with the ending of the last
    Effort forward_effort = 0;
    Effort last_effort = 0;
    const auto affordable = [&] { return bounds_.arcs_scanned() < effort_limit; };
    const bool small_world = network.shape == Shape::small_world;
    for (double arcs = (small_world ? kFirstArcsPerRoot : 1) * std::sqrt(all_arcs + 1);; arcs *= kGrowth) {
        {
            const PhaseTimer timer(counters, Phase::bounds);
            // Where paths are long, a search from a source that the bounds have not passed only floods its
            // surroundings.
            if (!small_world) arcs = grow_to_the_source(task.query.source, effort_limit, arcs, budget);
            const bool whole = whole_bounds_ || (small_world && proved_long_) || arcs * kWholeFraction >= all_arcs;
            if (affordable()) bounds_.grow(whole ? kInfinite : static_cast<std::size_t>(arcs), *context_.pool, budget);
        }
        const std::size_t left = effort_limit - std::min(effort_limit, forward_effort + bounds_.arcs_scanned());
        best.ending = budget.spent() ? Ending::out_of_budget : Ending::out_of_effort;
        if (budget.spent() || left == 0) break;
        task.effort_limit = bounds_.finished()
                                ? left
                                : std::min(left, static_cast<std::size_t>(kForwardShare * arcs * network.dimensions()));
        const Effort patience = gives_way ? effort_to_begin_zones(task, bounds_) : kInfinite;
        task.effort_limit = std::min(task.effort_limit, patience);
        SearchResult attempt = run_once(task, budget, counters);
        last_effort = attempt.effort;
        forward_effort += attempt.effort;
        best.ending = attempt.ending;
        if (attempt.complete_below >= best.complete_below) best = std::move(attempt);
        if (best.ending != Ending::out_of_effort || task.effort_limit == left) break;
        if (task.effort_limit == patience) {
            best.ending = Ending::gave_way;
            break;
        }
    }
    proved_long_ = last_effort > network.arc_count() * network.dimensions();
    counters.bound_arcs += bounds_.arcs_scanned();
    best.effort = forward_effort + bounds_.arcs_scanned();
    return best;
}

}  // namespace paretopath::pareto
