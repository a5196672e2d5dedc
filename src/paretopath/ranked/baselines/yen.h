// Yen's algorithm on packed priorities (search/shortest/priorities.h).
//
// Problem    List the simple paths from a source to a target, best first. It takes no limits.
// Method     Each path that is listed gives candidates. For each of its nodes, the *spur node*, a candidate follows
//            the path up to there (the *root*), and then takes the shortest *spur path* that avoids the root's nodes
//            and the arcs by which listed paths with that root went on. By Lawler's rule, only the nodes from the
//            path's own deviation on need this.
// Invariant  The best path not yet listed is always among the candidates.
// Cost       O(k n) runs of Dijkstra's algorithm for k paths, each stopped at the target.
// Source     Yen, "Finding the k shortest loopless paths in a network", Management Science 17 (1971), as used by
//            Dinitz, Dolev and Kumar. search/k_shortest/path_ranking.h avoids most of these searches.
#pragma once

#include "paretopath/search/k_shortest/ranking.h"

namespace paretopath::ranked::baselines {

class Yen : public Ranking {
public:
    Yen();
};

}  // namespace paretopath::ranked::baselines
