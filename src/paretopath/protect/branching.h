// Branch and bound on shared risks.
//
// Problem    One pair for each point of the front of total cost against shared risks.
// Method     A branch bars some risks to the first path, bars some to the second, and pays for some. Its two cheapest
//            paths are a pair, and bound its cost. If they share a risk that is not paid for, the branch splits in
//            three on that risk. Branches are taken cheapest first, and the path around a set of risks is found once.
// Invariant  Every pair lies in a branch that pays only for risks that the pair shares. So a branch is dropped if a
//            known pair is no dearer and shares no more than the branch pays for.
// Cost       At most two A* searches a branch. The number of branches is exponential in the risks that the cheap paths
//            share, but does not grow with the number of risks in the network.
#pragma once

#include "paretopath/protect/pair_search.h"

namespace paretopath {

std::unique_ptr<PairSearch> make_risk_branching(PairInstance& instance, PairFront& front, const Tuning& tuning);

}  // namespace paretopath
