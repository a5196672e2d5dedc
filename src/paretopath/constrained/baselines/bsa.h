// BSA, the binary search algorithm for two limits.
//
// Problem    Any path within limits c_1 and c_2; it does not aim for few hops. A heuristic.
// Method     Dijkstra on w_1 + w_2, tracking the least of each weight among tied paths. If that meets only one limit,
//            a binary search on the factor by which the other weight is multiplied.
// Invariant  Under any factors, a feasible path is no longer than the same sum of the limits. So a shortest path that
//            is longer proves that there is none.
// Cost       O(log k) runs of Dijkstra's algorithm for factors up to k.
// Source     Korkmaz, Krunz and Tragoudas, from an outline; see docs/constrained.md.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::constrained::baselines {

std::unique_ptr<Solver> make_bsa(const Model& model, const ConstrainedOptions& options,
                                 const ExecutionContext& context);

}  // namespace paretopath::constrained::baselines
