// The strategy `zones`: a large front, searched in rounds from its convex hull inward.
//
// Problem    That of strategy_portfolio.cpp, with two sums or more. NAMOA*'s heuristic bounds each criterion alone, as
//            if a label could still attain the best of all at once. So most of its labels lead to no Pareto path.
// Method     Lower bounds on many weighted sums (scalarisations.h, weighted_sum_bounds.h) tell what a label really can
//            attain. For the weights w, let base(w) be the bound at the source. Then
//
//              slack of a label at v      w . g + (the bound on w . costs from v to the targets) - base(w)
//              slack of a zone            w . corner - base(w)
//
//            A zone is a box of vectors that no solution covers (local_upper_bounds.h). A round is a forward search
//            with a slack bound. It keeps a label only if one of its slacks is at most that bound, and some zone has
//            at least the label's slack for every w; no other label can lead to a new vector within the bound. The
//            solutions split the zones for the next round, which has a greater bound. With --epsilon, the zones also
//            leave out what the picks of epsilon_filter.h match.
// Invariant  After a round, let threshold(w) = base(w) + slack bound. Every Pareto vector y with w . y <= threshold(w)
//            for some w has been found, or matched. What dominates y is below the same threshold, so what a round
//            finds there is on the front, and is spread over all of it. Floats only decide what to keep, and err on the
//            side of keeping; thresholds are compared in whole numbers.
// Stopping   A zone is closed once one of its slacks is below a finished round's bound, since that round has searched
//            all of it. The search has finished when no zone is open, or after a round without a slack bound.
// Cost       The rounds' efforts are a geometric series. Fronts that are far from convex gain least.
#pragma once

#include <optional>

#include "paretopath/pareto/forward/forward_search.h"
#include "paretopath/pareto/zones/approximation_factor.h"
#include "paretopath/pareto/zones/weighted_sum_bounds.h"

namespace paretopath::pareto {

class ZoneSearch {
public:
    explicit ZoneSearch(const ExecutionContext& context) : isa_(context.isa), pool_(context.pool) {}

    // Forgets what earlier runs have found. Call it before each query.
    void forget_query();
    // Finds the front in rounds of `search`, whose bounds must have been started for this task. If it ends with
    // `out_of_effort`, a run on another network with the same front builds on this one, and may return some vectors
    // again.
    SearchResult run(ForwardSearch& search, ForwardTask task, const Scalarisations& scalarisations, Budget& budget,
                     Counters& counters);

    // What the query's rounds have proved about the vectors that they did not find. Nothing before the first has ended.
    const std::optional<ProvedBounds>& proved() const { return proved_; }
    // Whether the query's rounds cost enough for the bounds on weighted sums to have paid.
    bool paid() const { return paid_; }

private:
    class Collector;
    using Row = std::array<float, kernels::kMostLanes>;

    bool find_ideal(const SearchTask& task, const LowerBounds& bounds);
    bool bound_weighted_sums(const SearchTask& task, const LowerBounds& bounds, Budget& budget, Counters& counters);
    Costs points_of(const SearchTask& task) const;
    bool index_open_zones(const ForwardTask& task, Effort last_round, Budget& budget);
    void keep_proved(std::vector<Path>& paths, bool whole_round);
    std::size_t bytes() const;
    std::optional<SearchResult> search_round(ForwardSearch& search, ForwardTask task, Effort last_round, Budget& budget,
                                             Counters& counters);

    const kernels::Isa* isa_;
    TaskPool* pool_;
    const Scalarisations* scalarisations_ = nullptr;
    WeightedSumBounds sum_bounds_;
    kernels::ZoneSieve sieve_;
    std::vector<kernels::SlackCode> zones_;  // the slacks of the open zones, one zone after another

    Costs ideal_;            // the least cost of any path in each dimension
    Costs origin_;           // what labels count from (label_space.h): the ideal for a sum, and zero for a bottleneck
    Row base_{};             // base(w) by lane, counted from the origin
    float slack_bound_ = 0;  // of the next round
    float finished_slack_bound_ = 0;  // of the last round under the current bounds on weighted sums
    Costs found_;                     // the criteria of the solutions, one vector after another
    std::optional<ProvedBounds> proved_;
    bool paid_ = false;
};

}  // namespace paretopath::pareto
