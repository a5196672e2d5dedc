// The default for `plan`.
//
// Problem  The first k Pareto paths, or the k cheapest simple paths, that fit at some start in a window.
// Method   The front is one run of window_search.h, stopped at its k-th path. For the cheapest, the paths not yet
//          listed fall into classes: a prefix of a listed path, then some other service. A class waits under a lower
//          bound, and gets its run, on the starts that its prefix leaves, only when that bound is the least.
// Cost     One lower-bound search a dimension, then one run, or usually fewer than two for each path.
// Source   The classes are Lawler's.
#pragma once

#include "paretopath/plan/planner.h"

namespace paretopath {

std::unique_ptr<Planner> make_windows_planner(const Offers& offers, const Timetable& timetable);

}  // namespace paretopath
