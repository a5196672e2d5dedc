// Makes limits on products exact, although a search holds a product as a sum of rounded logarithms.
//
// Problem    The answer among the paths whose exact product of factors is at least a bound b.
// Method     The search's limit on the sum of -ln(factor) is generous enough for every path that meets the true limit.
//            So if all paths of its answer meet the true limits, as they nearly always do, that is the answer.
//            Otherwise the search is repeated with a *side limit*: a limit on a further sum, meant to exclude a path
//            that only seemed to meet b.
//              1. The first side limit is the same limit on much finer logarithms, which are rounded down.
//              2. If a path P still slips through, the search branches, and the answers are merged. Each branch
//                 allows one of P's factors fewer times than P has it.
// Invariant  A path that has each of P's factors at least as often as P has no greater product, so it misses b too.
//            Every path within the true limits is therefore in some branch.
// Cost       One search, and a model and a search for each side limit. The two paths of a pair could lie in different
//            branches, so pairs from more than one branch are marked as approximate.
#pragma once

#include "paretopath/solve/model_search.h"

namespace paretopath::solve {

// Searches like search_sources(), but returns only paths whose exact products meet the limits.
Answer search_within_product_limits(ModelSearch& search, const Query& query, Budget& budget);

}  // namespace paretopath::solve
