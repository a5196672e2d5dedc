// Yen's algorithm on packed priorities, the baseline for `ranked`.
//
// Method  Each path found is a source of candidates: for each of its nodes, Dijkstra finds the best way on that
//         avoids the nodes before it and the arcs that earlier paths took from there. As Lawler showed, only the
//         nodes from a path's own deviation on need this.
// Cost    A search, stopped at the target, for each node of each path. It knows no limits.
// Source  Yen, "Finding the k shortest loopless paths in a network" (Management Science 17, 1971), as used by
//         Dinitz, Dolev and Kumar.
#pragma once

#include "paretopath/search/ranking.h"

namespace paretopath {

class Yen : public Ranking {
public:
    Yen();
};

}  // namespace paretopath
