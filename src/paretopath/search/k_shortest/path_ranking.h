// The k shortest simple paths, found lazily: the default of `ranked`, and the library's PathIterator.
//
// Problem    List the simple paths from s to t that meet the limits, best first, without knowing k in advance.
// Method     As in Yen's algorithm with Lawler's rule, the paths not yet listed fall into classes. A class follows a
//            listed path for a prefix P, and then takes another arc (u, v). Yen searches for the best paths of the
//            classes at once. Here a class only gets the lower bound w(P) + w(u, v) + d(v), where d is the distance to
//            t from one backward search, and is searched (spur_path_search.h) when its bound is the least in the
//            queue. A search that takes long only raises the bound, and the class is postponed again.
// Invariant  Each path not yet listed is in exactly one class, and no class's bound exceeds the weight of its best
//            path. So a solved class that is first in the queue holds the next path.
// Cost       One backward search, stopped early. Without limits a path then usually takes time in proportion to its
//            length, because the bound is exact whenever the shortest path from v avoids P. Under limits a class can
//            take exponentially many labels.
// Source     Yen, Management Science 17 (1971). The postponement is that of Al Zoobi, Coudert, Nisse, "Finding the k
//            shortest simple paths: time and space trade-offs" (PNC). The reuse of tree paths is that of Feng,
//            "Finding k shortest simple paths in directed graphs: a node classification algorithm", Networks 64
//            (2014).
#pragma once

#include "paretopath/search/k_shortest/ranking.h"

namespace paretopath::inline search {

class PathRanking : public Ranking {
public:
    PathRanking();
};

}  // namespace paretopath::inline search
