// Pairs from the paths whose risks no cheaper path undercuts.
//
// Problem    One pair for each point of the front of total cost against shared risks.
// Method     Settle labels of a cost and a set of risks, in order of cost plus distance to the target. A label's set
//            already holds the risks that every way on from its node has, which makes more sets comparable. Each path
//            that arrives is paired with the earlier ones.
// Invariant  Swapping a path for one that is no dearer and has a subset of its risks worsens no pair. So a label is
//            dropped if an earlier one, at its node or at the target, has a subset of its risks.
// Cost       A SIMD scan of a node's sets for each label. Their number can be exponential in the number of risks:
//            the method suits tens of risks, not hundreds.
#pragma once

#include "paretopath/protect/pair_search.h"

namespace paretopath::protect {

std::unique_ptr<PairSearch> make_risk_labels(PairInstance& instance, PairFront& front, const ExecutionContext& context);

}  // namespace paretopath::protect
