// The lazy "next path" iterator behind `ranked`.
//
// Method  The paths not yet listed fall into classes: a prefix of a listed path, then one other arc. One backward
//         search gives each class a lower bound, which is exact if the tree path on from that arc avoids the prefix.
//         Nothing else is done for a class until its bound is the least. If the tree path then fails, A* looks for a
//         way round and stops at the first node whose tree path is clear; a search that drags on only raises the
//         bound, and is postponed again. Under limits that A* keeps a front of labels at each node.
// Cost    One backward search, stopped early, and then usually time in proportion to the path's length.
// Source  The postponement is that of Al Zoobi, Coudert, Nisse, "Finding the k shortest simple paths: time and
//         space trade-offs" (PNC); the clear tree paths are Feng's node classification.
#pragma once

#include "paretopath/search/k_shortest/ranking.h"

namespace paretopath::inline search {

class PathRanking : public Ranking {
public:
    PathRanking();
};

}  // namespace paretopath::inline search
