// Runs the engine with lower bounds that grow only as far as the query needs.
//
// A short backward search comes first, then a forward search that may cost about as much. If that does not finish,
// the backward search goes on and the forward search starts anew with more effort allowed. The attempts form a
// geometric series, so the failed ones cost no more than a constant factor.
#pragma once

#include "paretopath/pareto/engine.h"

namespace paretopath::pareto {

class FrontSearch {
public:
    FrontSearch(const Tuning& tuning, bool whole_bounds) : tuning_(tuning), whole_bounds_(whole_bounds) {}

    // Never ends in `overflow`. The task's effort limit covers the lower bounds too. With targets, some paths may dominate others.
    SearchResult run(SearchTask task, Budget& budget, Counters& counters);

private:
    Tuning tuning_;
    bool whole_bounds_;
    bool proved_long_ = false;  // the last search cost more than whole bounds do, so the next one starts with them
    LowerBounds bounds_;
    WideningEngine engine_;
};

// The criterion to order by. The one with the largest steps leaves the smallest fronts and the narrowest lanes.
std::uint32_t choose_lead(const Network& network, std::uint32_t objectives);

}  // namespace paretopath::pareto
