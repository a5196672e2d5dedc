// The Bicriteria Resilient Routing Algorithm (BRRA).
//
// Problem  One pair for each point of the front of total cost against shared risks.
// Method   Join the target to the source of a copy of the network, so that a path through both is a pair. Rank these
//          paths by cost with MPS, and keep each that shares fewer risks than all before it.
// Cost     Time and memory in proportion to the pairs ranked. Unless some pair shares nothing that can be avoided,
//          that is all pairs of simple paths.
// Source   Craveirinha, Pascoal, Clímaco (2023), Algorithm 1 and, for the MPS ranking of Martins, Pascoal and Santos,
//          Appendix A.
#pragma once

#include "paretopath/protect/pair_search.h"

namespace paretopath {

std::unique_ptr<PairSearch> make_brra_search(PairInstance& instance, PairFront& front, const Tuning& tuning);

}  // namespace paretopath
