// BSA, the binary search algorithm for two limits.
//
// Problem  Any path within two limits; it does not aim for few hops. A heuristic.
// Method   Dijkstra on w_1 + w_2, tracking the least of each weight among tied paths. If only one limit can be met so,
//          a binary search on the factor by which the other weight is multiplied. A shortest path that is longer than
//          the limits proves that there is no path.
// Cost     O(log k) runs of Dijkstra's algorithm for factors up to k.
// Source   Korkmaz, Krunz and Tragoudas; docs/constrained.md says what this rests on.
#pragma once

#include "paretopath/search/solver.h"

namespace paretopath {

std::unique_ptr<Solver> make_bsa(const Model& model, const ConstrainedOptions& options, const Tuning& tuning);

}  // namespace paretopath
