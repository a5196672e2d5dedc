// The algorithms of `constrained`. The source file that is named beside each one opens with its method.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::constrained {

// The default: label setting under lower bounds and a Lagrangian relaxation (exact.cpp).
std::unique_ptr<Solver> make_exact_constrained(const Model& model, const ConstrainedOptions& options,
                                               const ExecutionContext& context);

namespace baselines {

// The two heuristics of the Bk-EB paper (baselines/bk_eb.cpp).
std::unique_ptr<Solver> make_bk_eb(const Model& model, const ConstrainedOptions& options,
                                   const ExecutionContext& context);
std::unique_ptr<Solver> make_k_eb(const Model& model, const ConstrainedOptions& options,
                                  const ExecutionContext& context);

// The heuristics that the paper compares with (baselines/tamcra.cpp, h_mcop.cpp and bsa.cpp).
std::unique_ptr<Solver> make_tamcra(const Model& model, const ConstrainedOptions& options,
                                    const ExecutionContext& context);
std::unique_ptr<Solver> make_h_mcop(const Model& model, const ConstrainedOptions& options,
                                    const ExecutionContext& context);
std::unique_ptr<Solver> make_bsa(const Model& model, const ConstrainedOptions& options,
                                 const ExecutionContext& context);

}  // namespace baselines
}  // namespace paretopath::constrained
