// Every simple path whose values are on a front.
//
// Method  A backward search collects, at each node, the Pareto set of ways on to the targets, as far as they can be
//         part of a path on the front. For each vector of the front, a depth-first search then takes an arc only if
//         a way on fits in what is left of the vector. That leads nowhere only where a path can circle at no cost,
//         so before a free arc it checks that the path has not walled itself in.
// Why not in the search itself  With a bottleneck, a dominated prefix can extend to a tie.
#pragma once

#include "paretopath/search/solver.h"

namespace paretopath::pareto {

// Adds to `front`, which has one path for each vector of the query's front, up to `room` further paths.
// Returns false if there are more than that.
bool add_ties(const Model& model, const Query& query, const Tuning& tuning, Budget& budget, std::size_t& room,
              std::vector<Path>& front);

}  // namespace paretopath::pareto
