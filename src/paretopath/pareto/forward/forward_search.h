// The strategy `forward`: multi-objective A* (label_search.h), with a heuristic that grows only as the query needs.
//
// Problem    That of strategy_portfolio.cpp. NAMOA* and BOA* first compute each criterion's exact distances to the
//            targets for the whole graph. On a large graph that can cost far more than the search that they guide.
// Method     The backward searches (lower_bounds.h) scan a few arcs each, and a forward search gets effort in
//            proportion. If that does not finish, the backward searches go four times as far, and the forward search
//            starts anew with four times the effort. Once they have finished, only the task limits its effort.
// Invariant  The heuristic is consistent at every stage, so each attempt is exact as far as it gets.
// Cost       The attempts form a geometric series: the failed ones add a constant factor.
#pragma once

#include "paretopath/pareto/forward/engine.h"

namespace paretopath::pareto {

class ForwardSearch {
public:
    // With `whole_bounds`, the heuristic is computed for the whole graph before the first attempt.
    ForwardSearch(const ExecutionContext& context, bool whole_bounds)
        : context_(context), whole_bounds_(whole_bounds) {}

    // Finds the task's front. Its effort limit covers the heuristic too. With targets, some of the paths may dominate
    // others. If `gives_way` is set, an attempt that costs as much as zones need to begin ends it with `gave_way`.
    SearchResult run(ForwardTask task, Budget& budget, Counters& counters, bool gives_way = false);

    // The rest are the parts of run(), for a caller that searches many times under one heuristic.

    // Starts the backward searches anew.
    void start_bounds(const ForwardTask& task);
    // Lets the backward searches go on until they have passed the source. The result has only an ending and an effort.
    SearchResult bound_the_source(const SearchTask& task, Budget& budget, Counters& counters);
    // Lets each backward search go as far as all had gone together, and returns the effort of that.
    Effort grow_bounds(Budget& budget, Counters& counters);
    // Makes one attempt under the heuristic as it is. Labels have 32-bit values until those first overflow, and 64-bit
    // values from then on.
    SearchResult run_once(const ForwardTask& task, Budget& budget, Counters& counters);
    const LowerBounds& bounds() const { return bounds_; }

private:
    double grow_to_the_source(NodeId source, Effort limit, double arcs, Budget& budget);

    ExecutionContext context_;
    bool whole_bounds_;
    bool proved_long_ = false;  // the last search cost more than whole bounds do, so the next one starts with them
    LowerBounds bounds_;
    std::unique_ptr<Engine> engine_;  // every task has the same number of dimensions
};

// The effort of a plain search that takes as long as zones need for their bounds on weighted sums.
Effort effort_to_begin_zones(const SearchTask& task, const LowerBounds& bounds);

// Chooses the criterion to order labels by. The sum with the dearest arcs is best: the closed sets, which leave it out,
// are then smallest, and their values fit the smallest lanes. Without a sum it is the first criterion.
std::uint32_t choose_lead(const Network& network, std::uint32_t objectives);

}  // namespace paretopath::pareto
