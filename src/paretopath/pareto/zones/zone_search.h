// A large front, searched in rounds from its convex hull inward.
//
// Problem    That of astar.h, with two sums or more. A bound for each criterion pretends that a label can still reach
//            the best of all at once, so most labels of a plain search lead to no Pareto path.
// Method     Bounds on many blends of the sums (weights.h, blend_bounds.h) tell what it really can reach. Its slack in
//            a blend is by how much it must miss the best. A round is a forward search that keeps a label only if some
//            slack is within the round's reach, and if some zone (corners.h) has room for all its slacks. The solutions
//            split the zones. A zone closes once one of its own slacks is within reach, and the reach grows until all
//            have closed. With --epsilon, the zones leave out what the picks of thinning.h match.
// Invariant  After a round, every Pareto vector with a blend at or below that blend's level is found, or matched.
//            What dominates a vector has no higher blend, so what a round finds is on the front. It is spread over all
//            of it. Floats only decide what to keep, and err on that side; levels are compared in whole numbers.
// Cost       The rounds' efforts are a geometric series. Fronts that are far from convex gain least.
#pragma once

#include <optional>

#include "paretopath/pareto/forward/forward_search.h"
#include "paretopath/pareto/zones/approximation_factor.h"
#include "paretopath/pareto/zones/weighted_sum_bounds.h"

namespace paretopath::pareto {

class Zones {
public:
    explicit Zones(const ExecutionContext& context) : isa_(context.isa), pool_(context.pool) {}

    void forget_query();
    // After `out_of_effort`, a run on another network with the same front builds on this one's, and may return some
    // vectors again.
    SearchResult run(FrontSearch& search, SearchTask task, const Weights& weights, Budget& budget, Counters& counters);

    // Nothing before the query's first round has ended.
    const std::optional<Searched>& searched() const { return searched_; }
    // Whether the query's rounds cost enough for its bounds to have paid.
    bool paid() const { return paid_; }

private:
    class Collector;
    using Row = std::array<float, kernels::kMostLanes>;

    bool find_ideal(const SearchTask& task, const LowerBounds& bounds);
    bool bound_blends(const SearchTask& task, const LowerBounds& bounds, Budget& budget, Counters& counters);
    Costs points_of(const SearchTask& task) const;
    bool index_open_zones(const SearchTask& task, Effort last_round, Budget& budget);
    void keep_proved(std::vector<Path>& paths, bool whole_round);
    std::size_t bytes() const;
    std::optional<SearchResult> search_round(FrontSearch& search, SearchTask task, Effort last_round, Budget& budget,
                                             Counters& counters);

    const kernels::Isa* isa_;
    TaskPool* pool_;
    const Weights* weights_ = nullptr;
    BlendBounds blend_bounds_;
    kernels::ZoneSieve sieve_;
    std::vector<kernels::SlackCode> zones_;

    Costs ideal_, origin_;  // labels count their sums from the ideal, and their bottlenecks from zero
    Row base_{};            // no path has less in a blend, counted from the origin; slacks are counted from here
    float reach_ = 0, reached_ = 0;  // of the next round, and of the last one under these bounds
    Costs found_;                    // one vector after another
    std::optional<Searched> searched_;
    bool paid_ = false;
};

}  // namespace paretopath::pareto
