// The algorithms of `protect`. The source file that is named beside each one opens with its method.
#pragma once

#include "paretopath/protect/pair_search.h"

namespace paretopath::protect {

// Branch and bound on the shared risks (branching.cpp).
std::unique_ptr<PairSearch> make_risk_branching(PairInstance& instance, PairFront& front,
                                                const ExecutionContext& context);
// Label setting on a cost and a set of risks, whose paths are then paired (labels.cpp).
std::unique_ptr<PairSearch> make_risk_labels(PairInstance& instance, PairFront& front, const ExecutionContext& context);
// Depth-first search for one path, pruned where no second path suits it (partners.cpp).
std::unique_ptr<PairSearch> make_partner_search(PairInstance& instance, PairFront& front,
                                                const ExecutionContext& context);

// The solver that runs these pair searches in turns (protector.cpp).
std::unique_ptr<Solver> make_protector(std::span<const PairSearchFactory> methods, const Model& model,
                                       const ProtectOptions& options, const ExecutionContext& context);

template <PairSearchFactory... Methods>
std::unique_ptr<Solver> make_protector_of(const Model& model, const ProtectOptions& options,
                                          const ExecutionContext& context) {
    return make_protector(std::array{Methods...}, model, options, context);
}

namespace baselines {

// Ranks all pairs by cost (baselines/brra.cpp).
std::unique_ptr<PairSearch> make_brra_search(PairInstance& instance, PairFront& front, const ExecutionContext& context);

}  // namespace baselines
}  // namespace paretopath::protect
