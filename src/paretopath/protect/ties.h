// Every pair of simple paths on one point of the front.
//
// Method     Depth first: each path that costs at most half of the point, and for it each partner that stays within
//            the rest of the cost and within the shared risks.
// Invariant  The point is on the front, so a pair that is no worse has exactly its cost and its number of shared risks.
// Cost       In proportion to the paths tried, which can be exponential; the budget bounds it.
#pragma once

#include "paretopath/protect/pair_search.h"

namespace paretopath::protect {

// Calls `visit` once for each unordered pair, until it returns false or the budget runs out.
void for_each_tied_pair(const PairInstance& instance, const PairFront::Point& point, Budget& budget,
                        const std::function<bool(const PairFront::Point&)>& visit);

}  // namespace paretopath::protect
