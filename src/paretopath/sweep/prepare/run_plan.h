// What a run has to do. Rank 0 works it out from the study, the output and the checkpoints, and tells the others.
#pragma once

#include "paretopath/results/checkpoint/folder_lock.h"
#include "paretopath/sweep/prepare/inputs.h"
#include "paretopath/sweep/sweep.h"

namespace paretopath::sweep {

struct RunPlan {
    InputSummary facts;
    std::string study_text;
    bool finished = false;  // by an earlier run
    std::uint64_t checkpoint_fingerprint = 0;
    std::uint32_t run = 0;
    bool in_step = true;
    std::uint64_t queries = 0, queries_done = 0;
    std::vector<results::Kept> kept;                   // by cell
    std::vector<std::vector<cluster::Range>> missing;  // by cell
};

template <class Archive>
void transfer(Archive& archive, RunPlan& a) {
    archive(a.facts, a.study_text, a.finished, a.checkpoint_fingerprint, a.run, a.in_step, a.queries, a.queries_done,
            a.kept, a.missing);
}

// What only rank 0 has.
struct RootState {
    std::optional<results::FolderLock> lock;
    results::StudyRecord record;
    results::Inventory inventory;  // of earlier runs
};

// Checks all inputs, locks the output, and clears away what cannot be resumed. Throws InputError.
RunPlan make_agenda(const study::Study& study, const SweepOptions& options, const SweepObserver& observer,
                    study::GraphCache& graphs, RootState& own);

}  // namespace paretopath::sweep
