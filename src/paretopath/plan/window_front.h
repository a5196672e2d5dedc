// The front over all starts in a window.
//
// Method     One run of window_search.h. If a bottleneck is a criterion and that run proves long, one run for each band
//            of its values, the widest first, as in pareto/bands.h: bounds from a band's own services are much closer.
// Invariant  A later band cannot beat a path of an earlier one.
// Cost       About that of a front without the bottleneck, for each band.
#pragma once

#include "paretopath/plan/window_search.h"

namespace paretopath::plan {

// The first request.k paths, best first. If the budget runs out, only what is proved.
std::vector<WindowSearch::TimedPath> find_front(WindowSearch& search, const Offers& offers, const PlanRequest& request,
                                                Budget& budget, Counters& work);

}  // namespace paretopath::plan
