// `astar`, the default algorithm for `pareto`: a portfolio of four exact strategies.
//
// Problem    Find one path for each Pareto-optimal cost vector from a source to any of the targets, within limits.
//            Without targets, find that front for every node.
// Method     strategy_choice.h chooses a strategy, and another if that one proves slow. Each has a folder:
//              forward   multi-objective A* from the source; start reading at forward/label_search.h
//              halves    from both ends, without a heuristic; bidirectional/bidirectional_search.h
//              bands     forward, once for each band of a bottleneck's values; bands/bands.h
//              zones     forward, in rounds that keep only labels that can add to the front; zones/zone_search.h
//            All but halves move to the contracted network, once that has become worth building (contraction.h).
// Invariant  Every attempt returns only proved paths, so what an abandoned attempt found can be kept.
// Cost       Linear in the labels made, times the size of the sets that they are checked against. The number of labels
//            can be exponential in the size of the graph; the budget bounds it.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::pareto {

std::unique_ptr<Solver> make_astar(const Model& model, const ParetoOptions& options, const ExecutionContext& context);

}  // namespace paretopath::pareto
