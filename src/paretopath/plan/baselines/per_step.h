// One search for each time step: the baseline for `plan`.
//
// Problem    The first k Pareto paths, or the k cheapest simple paths, that fit at some start in a window.
// Method     For each step that the window overlaps, keep the services that fit at its start, and run the dynamic
//            program (label_correcting.h) or Yen's algorithm. Merge the results. Yen knows no limits, and checking them
//            while relaxing loses paths, so under limits the ranking of search/path_ranking.h takes its place.
// Invariant  A path that fits at some start within a step also fits at the step's first instant in the window
//            (Lemma 2).
// Cost       The number of steps times a pass over all services and a search.
// Source     Bhat et al., Computer Networks 138 (2018), section 4.
#pragma once

#include "paretopath/plan/planner.h"

namespace paretopath::plan::baselines {

std::unique_ptr<Planner> make_per_step_planner(const Offers& offers, const Timetable& timetable);

}  // namespace paretopath::plan::baselines
