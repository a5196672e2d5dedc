// What a run has to do. The root works it out from the study, the output and the checkpoint, and broadcasts it.
#pragma once

#include "paretopath/results/checkpoint/folder_lock.h"
#include "paretopath/sweep/prepare/inputs.h"
#include "paretopath/sweep/sweep.h"

namespace paretopath::sweep {

struct RunPlan {
    InputSummary inputs;
    std::string study_text;                    // every rank must have read the same
    bool finished = false;                     // an earlier run has written the result
    std::uint64_t checkpoint_fingerprint = 0;  // that of the inputs, unless a result is being extended
    std::uint32_t run = 0;                     // the number of this run, above those of all earlier ones
    // Whether all ranks begin and end each cell together, so that the cell has a time. They do if the run is to time
    // whole cells or has one across ranks, and also where that costs nothing: with one rank, or one cell.
    bool in_step = true;
    std::uint64_t queries = 0, queries_done = 0;
    std::vector<results::KeptRows> kept;                    // by cell: the rows of the result that is being extended
    std::vector<std::vector<kernels::IndexRange>> missing;  // by cell: the tasks to run
};

template <class Archive>
void transfer(Archive& archive, RunPlan& a) {
    archive(a.inputs, a.study_text, a.finished, a.checkpoint_fingerprint, a.run, a.in_step, a.queries, a.queries_done,
            a.kept, a.missing);
}

// What only the root holds, from the plan until the merge.
struct RootState {
    std::optional<results::FolderLock> lock;
    results::StudyRecord record;
    results::Inventory inventory;  // of earlier runs
};

// Checks all inputs, locks the output, clears away what cannot be resumed, and lists the missing tasks. It fills in
// `root` too. Throws InputError.
RunPlan make_run_plan(const study::Study& study, const SweepOptions& options, const SweepObserver& observer,
                      study::GraphCache& graphs, RootState& root);

}  // namespace paretopath::sweep
