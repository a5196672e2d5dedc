// Branch and bound on shared risks.
//
// Problem    One pair for each point of the front of total cost against shared risks.
// Method     A branch bars some risks to the first path, bars some to the second, and "pays" for some: it counts them
//            as shared. The cheapest path under each set of bars gives a pair, and a lower bound on the branch's cost.
//            If that pair shares a risk that is not paid for, the branch splits in three: bar it to the first, bar it
//            to the second, or pay. Branches are taken cheapest first, and the path for a set of bars is found once.
// Invariant  Every pair lies in a branch that pays only for risks that the pair shares. So a branch is dropped if a
//            known pair is no dearer and shares no more than the branch pays for.
// Cost       At most two A* searches a branch. The number of branches is exponential in the risks that the cheap paths
//            share, but does not grow with the number of risks in the network.
#pragma once

#include "paretopath/protect/pair_search.h"

namespace paretopath::protect {

std::unique_ptr<PairSearch> make_risk_branching(PairInstance& instance, PairFront& front,
                                                const ExecutionContext& context);

}  // namespace paretopath::protect
