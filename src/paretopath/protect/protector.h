// The solver for `protect`: runs pair searches, chooses among their pairs, and describes them.
//
// Several searches take turns, so that each has done about the same work, until one of them finishes. A query then
// costs at most about twice what the better of two would have taken alone.
#pragma once

#include "paretopath/protect/pair_search.h"

namespace paretopath {

std::unique_ptr<Solver> make_protector(std::span<const PairSearchFactory> methods, const Model& model,
                                       const ProtectOptions& options, const Tuning& tuning);

template <PairSearchFactory... Methods>
std::unique_ptr<Solver> make_protector_of(const Model& model, const ProtectOptions& options, const Tuning& tuning) {
    return make_protector(std::array{Methods...}, model, options, tuning);
}

}  // namespace paretopath
