// With a bottleneck among the criteria, the front is searched in bands of its value, best first.
//
// Paths with a good bottleneck make long detours that bounds from the whole graph know nothing of. Within a band only
// the arcs up to its cap exist, so the bounds on the sums are much closer. What the earlier bands found prunes the
// later ones, and all values below a band count as its floor, which merges labels.
#pragma once

#include "paretopath/pareto/front_search.h"

namespace paretopath::pareto {

SearchResult search_in_bands(FrontSearch& search, SearchTask task, Budget& budget, Counters& counters);

}  // namespace paretopath::pareto
