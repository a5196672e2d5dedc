// The forward search: the engine, with lower bounds that grow only as far as the query needs.
//
// Problem    That of astar.h. Bounds for the whole graph can cost far more than the search that they guide.
// Method     A short backward search, then a forward search with effort in proportion. If that does not finish, the
//            backward search goes on, and the forward search starts anew with more effort allowed.
// Invariant  The bounds are consistent at every stage, so each attempt is exact as far as it gets.
// Cost       The attempts form a geometric series: the failed ones add a constant factor.
#pragma once

#include "paretopath/pareto/forward/engine.h"

namespace paretopath::pareto {

class FrontSearch {
public:
    FrontSearch(const ExecutionContext& context, bool whole_bounds) : context_(context), whole_bounds_(whole_bounds) {}

    // Never ends in `overflow`. The task's effort limit covers the lower bounds too. With targets, some paths may
    // dominate others.
    SearchResult run(SearchTask task, Budget& budget, Counters& counters);

    // Its parts, for a caller that searches many times under the same bounds. After `gave_way` the bounds go on from
    // where they were.
    SearchResult bound_the_source(const SearchTask& task, Budget& budget, Counters& counters);
    Effort widen_bounds(Budget& budget, Counters& counters);
    SearchResult run_once(const SearchTask& task, Budget& budget, Counters& counters) {
        return engine_.run(task, bounds_, context_, budget, counters);
    }
    void forget_query() { gave_way_on_ = nullptr; }
    const LowerBounds& bounds() const { return bounds_; }

private:
    double reach_the_source(NodeId source, Effort limit, double arcs, Budget& budget);

    ExecutionContext context_;
    bool whole_bounds_;
    bool proved_long_ = false;  // the last search cost more than whole bounds do, so the next one starts with them
    const Network* gave_way_on_ = nullptr;
    LowerBounds bounds_;
    WideningEngine engine_;
};

// The effort of a plain search that takes as long as zones need to begin.
Effort effort_of_blend_bounds(const SearchTask& task, const LowerBounds& bounds);

// The criterion to order by. The one with the largest steps leaves the smallest fronts and the narrowest lanes.
std::uint32_t choose_lead(const Network& network, std::uint32_t objectives);

}  // namespace paretopath::pareto
