// Multi-objective A*, the default for `pareto`.
//
// Problem  One path for each Pareto-optimal vector from a source to any of the targets, within limits.
//          Without targets: a front for every node.
// Method   plan.h chooses a strategy, and another if that one proves slow:
//            halves    from both ends, without lower bounds (halves.h)
//            forward   from the source, under lower bounds that grow on demand (front_search.h)
//            bands     forward, once for each band of a bottleneck's values (bands.h)
//            zones     forward, in rounds that keep only the labels that can still add to the front (zones.h)
//          The last three move to the contracted network, once that has become worth building (contraction.h).
// Cost     Linear in the labels made, times the size of the fronts that they are checked against. The number of
//          labels can be exponential in the size of the graph; the budget bounds it.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::pareto {

std::unique_ptr<Solver> make_astar(const Model& model, const ParetoOptions& options, const ExecutionContext& context);

}  // namespace paretopath::pareto
