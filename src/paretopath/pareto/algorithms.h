// The algorithms for `pareto`. Each one's source file opens with its method.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::pareto {

// The default: a portfolio of four exact strategies (strategy_portfolio.cpp), and delta-stepping for --to-all.
std::unique_ptr<Solver> make_astar(const Model& model, const ParetoOptions& options, const ExecutionContext& context);

namespace baselines {

// ParetoBFS, once for each target (baselines/pareto_bfs.cpp).
std::unique_ptr<Solver> make_pareto_bfs(const Model& model, const ParetoOptions& options,
                                        const ExecutionContext& context);
// BMT-ParetoBFS, on one thread and on several (baselines/bmt.cpp).
std::unique_ptr<Solver> make_bmt(const Model& model, const ParetoOptions& options, const ExecutionContext& context);
std::unique_ptr<Solver> make_parallel_bmt(const Model& model, const ParetoOptions& options,
                                          const ExecutionContext& context);

}  // namespace baselines
}  // namespace paretopath::pareto
