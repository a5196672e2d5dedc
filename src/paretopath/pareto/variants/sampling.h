// Topology sampling, a heuristic: search only the links of the k best paths by each criterion to each target.
//
// With --sample-paths those paths themselves are filtered to a front, which is the plain baseline of Xu et al.
// Source  Xu et al., IEEE Access 2023, section IV-C.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::pareto {

// Makes the solver that samples. `make` gives the algorithm that then runs on the sample.
std::unique_ptr<Solver> make_sampled(FactoryFor<ParetoOptions> make, const Model& model, const ParetoOptions& options,
                                     const ExecutionContext& context);

}  // namespace paretopath::pareto
