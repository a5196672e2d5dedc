// One rank's way through the cells: step 2 of sweep.h. Its main thread passes messages and saves rows, while other
// threads load graphs and compute.
//
// Method       For each cell that has tasks, in order: request a first chunk; if it is not empty, load the cell's model
//              and keep the workers supplied until the cell has no more tasks. Rows are saved in time for
//              `checkpoint_seconds`, and at the end of the cell. If the ranks run in step, there are barriers before
//              and after each cell's tasks. There is always one after the last cell. A cell across ranks has no
//              chunks or workers: between its barriers, the main threads run it together (across_ranks/).
// Invariant    A worker keeps a row only if its task ran to the end uncancelled. A rank arrives at a barrier only when
//              its leader is receiving all its records, and a leader lets the barrier end only when its journal is
//              written, and the last barrier only when it is synced. So after that one every finished row is on the
//              disk, or a leader has a write error.
// Termination  A signal or an error halts all ranks, which cancel their workers, save their rows and skip to the last
//              barrier. In step they leave the cells only on a barrier's verdict, which is the same everywhere, so all
//              pass equally many barriers. The main thread polls in every wait but that for a disk which has fallen far
//              behind (journal.h), so a rank's request is always served.
//              Apart from barriers and chunks, a rank waits only for a rank of its node that is building a shared
//              model, or that is in an earlier cell (workloads/cell_models.h). Neither waits for it in turn.
#pragma once

#include "paretopath/cluster/message_pump.h"
#include "paretopath/results/checkpoint/journal.h"
#include "paretopath/sweep/worker_threads.h"
#include "paretopath/sweep/workloads/cell_models.h"

namespace paretopath::sweep {

class RankLoop {
public:
    struct RankSettings {
        int threads, host_threads;  // of this rank, and of all ranks on its host
        int fewest_threads;         // of any rank; a search across ranks takes so many on each
        Clock::time_point start;    // of the run
    };

    // Every rank constructs a loop, which is a collective call, and then calls work(). The references must outlive it.
    RankLoop(cluster::Communicator& communicator, const study::Study& study, const RunPlan& run_plan,
             const results::Checkpoint& checkpoint, study::GraphCache& graphs, const SweepObserver& observer,
             RankSettings settings);
    RankLoop(const RankLoop&) = delete;
    RankLoop& operator=(const RankLoop&) = delete;
    ~RankLoop() { MemoryGuard::share_with({}); }

    // Works through the cells, and returns this rank's error, if any, for Communicator::run_collectively. Finished rows
    // are on the disk by then, even after an error.
    std::exception_ptr work();

private:
    struct Loaded {
        Model model;
        std::unique_ptr<Workload> workload;
    };

    // Does this rank's part of one cell. Returns whether the run goes on; in step, all ranks agree on that.
    bool work_on(std::uint32_t cell);
    // Does the same for a cell on whose queries all ranks work together. The ranks run in step.
    bool work_across_ranks(std::uint32_t cell);
    // Loads a cell's model and tasks on the calling thread. Returns null if the run is halted meanwhile.
    std::unique_ptr<Loaded> load(std::uint32_t cell);
    // Runs load() on another thread while this one polls. An error halts the run, and gives null.
    std::unique_ptr<Loaded> load_in_background(std::uint32_t cell);
    // Runs workers on a cell, from its first chunk until its tasks run out or the run is halted, and saves their rows.
    kernels::WorkDone compute(const CellAssignment& assignment, const kernels::TaskChunk& first);

    // Looks for signals and errors, saves rows that are due, and on a leader moves records into the journal. Returns
    // whether the journal is still writing.
    bool on_poll();
    void save_rows();
    // Appends a record to the node's journal, by way of the leader.
    void save(std::string record);
    void show_progress();
    // Halts the run on all ranks, and keeps this rank's first error.
    void give_up(const std::exception_ptr& error);

    cluster::Communicator& communicator_;
    const study::Study& study_;
    const RunPlan& run_plan_;
    const results::Checkpoint& checkpoint_;
    study::GraphCache& graphs_;
    const SweepObserver& observer_;
    RankSettings settings_;
    CellModels models_;
    results::JournalWriter journal_;  // only a leader writes
    cluster::MessagePump pump_;
    std::vector<std::uint64_t> done_across_ranks_;  // by cell: the queries that the pump knows nothing of

    std::uint32_t cell_ = 0;
    WorkerThreads* workers_ = nullptr;  // during compute()
    std::atomic<bool> halted_ = false;  // pump_.halted() as of the last poll, for the thread that loads
    std::exception_ptr error_;
    Clock::time_point began_ = Clock::now(), last_saved_ = began_, last_shown_ = began_;
    double seconds_saving_ = 0;
};

}  // namespace paretopath::sweep
