// Makes limits on products exact, although a search holds products as rounded logarithms.
//
// Method     The search's limit is generous enough for every path that meets the true one. So if all paths of its
//            answer meet the true limits, as they nearly always do, that is the answer. Otherwise the search is
//            repeated with a cut: a limit on a further sum, which some path breaks that only seemed to meet its limit.
//              1. The first cut is the same limit on much finer logarithms, which are rounded down.
//              2. If a path P still slips through, the search branches, and the answers are merged. Each branch allows
//                 one of P's factors fewer times than P has it.
// Invariant  A path that has each of P's factors as often as P has no greater product. So every path within the true
//            limits is in some branch.
// Cost       One search, and a model and a search for each cut. The two paths of a pair could lie in different
//            branches, so pairs from more than one are marked as approximate.
#pragma once

#include "paretopath/solve/model_search.h"

namespace paretopath::solve {

// Like search_sources(), with only paths whose exact products meet the limits.
Answer search_within_product_limits(ModelSearch& search, const Query& query, Budget& budget);

}  // namespace paretopath::solve
