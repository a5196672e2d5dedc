// The default for `plan`.
//
// Problem    The first k Pareto paths, or the k cheapest simple paths, that fit at some start in a window.
// Method     The front is window_front.h's. For the cheapest, the paths not yet listed fall into classes: a beginning
//            of a listed path, then some other service. A class waits under a lower bound, and is searched, on the
//            starts at which its beginning fits, only when that bound is the least.
// Invariant  Each path not yet listed is in exactly one class. So a class that comes first with its best path known
//            holds the next path.
// Cost       One lower-bound search a dimension, then one run, or usually fewer than two for each path.
// Source     The classes are Lawler's partition, as in Yen's algorithm.
#pragma once

#include "paretopath/plan/planner.h"

namespace paretopath::plan {

std::unique_ptr<Planner> make_windows_planner(const Offers& offers, const Timetable& timetable);

}  // namespace paretopath::plan
