// The Pareto front over all starts in a window.
//
// Method     One run of window_search.h. If a bottleneck is a criterion and that run proves long, it is replaced by
//            one run for each band of the bottleneck's values, the widest first, as in pareto/bands/bands.h: lower
//            bounds from a band's own services are much tighter.
// Invariant  The paths of a later band are narrower, so none of them dominates a path of an earlier band.
// Cost       About that of a front without the bottleneck, for each band.
#pragma once

#include "paretopath/plan/window_search.h"

namespace paretopath::plan {

// Returns the first request.k paths of the front, best first. If the budget runs out, it returns only those that are
// proved.
std::vector<WindowSearch::TimedPath> find_front(WindowSearch& search, const Offers& offers, const PlanRequest& request,
                                                Budget& budget, Counters& work);

}  // namespace paretopath::plan
