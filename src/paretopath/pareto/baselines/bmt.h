// BMT-ParetoBFS: bidirectional ParetoBFS for several targets.
//
// Problem    Find the Pareto front from a source to any of the targets.
// Method     One forward search, and a backward search for each target, take turns (fifo_search.h). A new label is
//            joined with the labels that the other side has at its node, and the joined paths form one front that
//            prunes every search. Unlike NAMOA*, it is label-correcting and has no heuristic.
// Invariant  A path that the front does not cover has a first part in the forward queue, and a last part in a backward
//            queue. So in each criterion it costs at least the forward queue's least value joined with the backward
//            queues' least. The paper calls that vector the virtual optimal path.
// Stopping   The search ends when the front covers that vector, or a side has no labels left. Beside its FIFO queue,
//            each search keeps a monotonic queue for each criterion, which gives the least value in constant time.
// Threads    The searches are oneTBB tasks, and run some steps each between two tests of the stopping rule, so that no
//            label is in hand during a test. A node's set has one writer, its search; the front has many. A search
//            publishes a label before it reads the other side, so of two labels that meet, the later sees the earlier.
//            The front is exact whatever the interleaving, so its values do not depend on the threads.
// Cost       A label may be expanded and later evicted, so there are more than in a label-setting search.
// Source     Xu et al., IEEE Access 2023, Algorithms 1 to 5. docs/pareto.md lists the corrections.
#pragma once

#include "paretopath/model/solver.h"

namespace paretopath::pareto::baselines {

std::unique_ptr<Solver> make_bmt(const Model& model, const ParetoOptions& options, const ExecutionContext& context);
std::unique_ptr<Solver> make_parallel_bmt(const Model& model, const ParetoOptions& options,
                                          const ExecutionContext& context);

}  // namespace paretopath::pareto::baselines
