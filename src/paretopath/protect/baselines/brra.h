// The Bicriteria Resilient Routing Algorithm (BRRA).
//
// Problem    One pair for each point of the front of total cost against shared risks.
// Method     Join the target to the source of a copy of the network, so that a path through both is a pair. Rank these
//            paths by cost with the deviation algorithm of Martins, Pascoal and Santos (MPS), and keep each that shares
//            fewer risks than all before it.
// Invariant  A deviation is never cheaper than the path that it leaves, so pairs come by rising cost, and the front is
//            final below the cost of the best candidate.
// Cost       Time and memory in proportion to the pairs ranked. Unless some pair shares nothing that can be avoided,
//            that is all pairs of simple paths.
// Source     Craveirinha, Pascoal, Clímaco (2023), Algorithm 1 and Appendix A.
#pragma once

#include "paretopath/protect/pair_search.h"

namespace paretopath::protect::baselines {

std::unique_ptr<PairSearch> make_brra_search(PairInstance& instance, PairFront& front, const ExecutionContext& context);

}  // namespace paretopath::protect::baselines
