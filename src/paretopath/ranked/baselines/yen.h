// Yen's algorithm on packed priorities.
//
// Problem    The simple paths from a source to a target, best first. It knows no limits.
// Method     Each path found is a source of candidates: for each of its nodes, Dijkstra finds the best way on that
//            avoids the nodes before it and the arcs that earlier paths took from there. As Lawler showed, only the
//            nodes from a path's own deviation on need this.
// Invariant  The best path not yet listed is always among the candidates.
// Cost       A search, stopped at the target, for each node of each path.
// Source     Yen, "Finding the k shortest loopless paths in a network" (Management Science 17, 1971), as used by
//            Dinitz, Dolev and Kumar.
#pragma once

#include "paretopath/search/k_shortest/ranking.h"

namespace paretopath::ranked::baselines {

class Yen : public Ranking {
public:
    Yen();
};

}  // namespace paretopath::ranked::baselines
