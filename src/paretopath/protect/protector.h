// The solver for `protect`: runs pair searches, chooses among their pairs, and describes them.
//
// Problem    The front of pairs of paths, by total cost against shared risks. No one method suits all instances.
// Method     The searches take turns, the one with the least effort so far first, until one of them finishes. They
//            share one front, so each prunes with the others' pairs.
// Invariant  The front is final below the highest cost that any search has proved. Only that part is answered.
// Cost       At most about twice what the better of two searches would take alone.
#pragma once

#include "paretopath/protect/pair_search.h"

namespace paretopath::protect {

std::unique_ptr<Solver> make_protector(std::span<const PairSearchFactory> methods, const Model& model,
                                       const ProtectOptions& options, const ExecutionContext& context);

template <PairSearchFactory... Methods>
std::unique_ptr<Solver> make_protector_of(const Model& model, const ProtectOptions& options,
                                          const ExecutionContext& context) {
    return make_protector(std::array{Methods...}, model, options, context);
}

}  // namespace paretopath::protect
