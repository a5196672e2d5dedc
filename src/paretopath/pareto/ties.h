// Every simple path whose values are on a front.
//
// Problem    List them for a known front. The main search cannot: with a bottleneck, a dominated beginning can extend
//            to a tie.
// Method     A backward search collects each node's Pareto set of ways on to the targets. For each vector of the front,
//            a depth-first search then takes an arc only if a way on fits in what is left of the vector.
// Invariant  The path so far can be completed to a tie. Where it could circle at no cost that takes a further check:
//            that it has not walled itself in.
// Cost       The backward search, and then time in proportion to the paths listed.
#pragma once

#include "paretopath/search/solver.h"

namespace paretopath::pareto {

// Adds to `front`, which has one path for each vector of the query's front, up to `room` further paths.
// Returns false if there are more than that.
bool add_ties(const Model& model, const Query& query, const Tuning& tuning, Budget& budget, std::size_t& room,
              std::vector<Path>& front);

}  // namespace paretopath::pareto
