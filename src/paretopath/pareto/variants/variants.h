// The options of `pareto` that work with any algorithm: --per-target and --sample.
// --ties and --pick act on the finished front (solve/problems/merges.h).
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::pareto {

// Makes the solver for --sample and --sample-paths (sampling.cpp). `make` gives the algorithm that runs on the sample.
std::unique_ptr<Solver> make_sampled(FactoryFor<ParetoOptions> make, const Model& model, const ParetoOptions& options,
                                     const ExecutionContext& context);

// Wraps the algorithm that `make` gives, so that it honours those options.
std::unique_ptr<Solver> make_variant(FactoryFor<ParetoOptions> make, const Model& model, const ParetoOptions& options,
                                     const ExecutionContext& context);

// The same as a factory, for the table of algorithms.
template <FactoryFor<ParetoOptions> Make>
std::unique_ptr<Solver> with_variants(const Model& model, const ParetoOptions& options,
                                      const ExecutionContext& context) {
    return make_variant(Make, model, options, context);
}

}  // namespace paretopath::pareto
