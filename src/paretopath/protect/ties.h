// Lists the ties of one point of the front of `protect`.
//
// Problem    Every pair of simple paths with the point's cost C and number of shared risks.
// Method     Two nested depth-first searches: each path P that costs at most C / 2, and for it each second path that
//            costs at most C - c(P) and shares no more risks with P than the point does.
// Invariant  The point is on the front, so a pair that is no worse has exactly its cost and its number of shared
//            risks.
// Cost       In proportion to the paths tried, which can be exponentially many; the budget bounds that.
#pragma once

#include "paretopath/protect/pair_search.h"

namespace paretopath::protect {

// Calls `visit` once for each unordered pair, until it returns false or the budget runs out.
void for_each_tied_pair(const PairInstance& instance, const PairFront::Point& point, Budget& budget,
                        const std::function<bool(const PairFront::Point&)>& visit);

}  // namespace paretopath::protect
