// Multi-objective A*, the default for `pareto`.
//
// Problem  One path for each Pareto-optimal vector from a source to the nearest of any number of targets, within
//          limits. Without targets: a front for every node.
// Method   The engine of engine.h, under lower bounds that grow on demand (front_search.h), on the contracted
//          network once that has become worth building (contraction.h).
// Cost     Linear in the labels made, times the size of the fronts that they are checked against. The number of
//          labels can be exponential in the size of the graph; the budget bounds it.
#pragma once

#include "paretopath/search/solver.h"

namespace paretopath::pareto {

std::unique_ptr<Solver> make_astar(const Model& model, const ParetoOptions& options, const Tuning& tuning);

}  // namespace paretopath::pareto
