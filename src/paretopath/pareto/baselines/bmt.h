// BMT-ParetoBFS: bidirectional ParetoBFS for several targets.
//
// Method    One forward search and one backward search a target take turns. A new label is joined with the labels
//           that the other side has at its node, and the joined paths form one front that prunes every search.
// Stopping  Beside its FIFO queue each search keeps a monotonic queue a criterion. Their heads, forward plus the best
//           backward, bound every path not yet seen; the search ends when the front covers that vector.
// Parallel  The searches are oneTBB tasks, and run some steps each between two tests of the stopping rule, so that no
//           label is in hand during a test. A node's set has one writer, its search; the front has many. A search
//           publishes a label before it reads the other side, so of two labels that meet, the later sees the earlier.
//           The front is exact whatever the interleaving, so its values do not depend on the threads.
// Source    Xu et al., IEEE Access 2023, Algorithms 1 to 5. docs/pareto.md lists the corrections.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::pareto::baselines {

std::unique_ptr<Solver> make_bmt(const Model& model, const ParetoOptions& options, const ExecutionContext& context);
std::unique_ptr<Solver> make_parallel_bmt(const Model& model, const ParetoOptions& options,
                                          const ExecutionContext& context);

}  // namespace paretopath::pareto::baselines
