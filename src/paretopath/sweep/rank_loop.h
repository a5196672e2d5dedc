// One rank's way through the cells. Its main thread passes messages and saves rows, while others load and compute.
//
// A rank asks for tasks before it loads a cell's graph, and skips a cell that has none left. In step, all ranks meet
// before and after each cell's queries; otherwise only at the end.
#pragma once

#include "paretopath/cluster/message_pump.h"
#include "paretopath/results/checkpoint/journal.h"
#include "paretopath/sweep/worker_threads.h"
#include "paretopath/sweep/workloads/cell_models.h"

namespace paretopath::sweep {

class RankLoop {
public:
    struct Terms {
        int threads, host_threads;
        Clock::time_point start;  // of the run
    };

    // Every rank makes one, and calls work(). The references must outlive it.
    RankLoop(cluster::Communicator& team, const study::Study& study, const RunPlan& agenda,
             const results::Checkpoint& checkpoint, study::GraphCache& graphs, const SweepObserver& observer,
             Terms terms);
    RankLoop(const RankLoop&) = delete;
    RankLoop& operator=(const RankLoop&) = delete;
    ~RankLoop() { MemoryGuard::share_with({}); }

    // Returns this rank's error, for Communicator::together. Rows are on the disk by then, even after an error.
    std::exception_ptr work();

private:
    struct Loaded {
        Model model;
        std::unique_ptr<Workload> workload;
    };

    // False if the run is halted; in step, all ranks agree on that.
    bool work_on(std::uint32_t cell);
    std::unique_ptr<Loaded> load(std::uint32_t cell);
    std::unique_ptr<Loaded> load_in_background(std::uint32_t cell);
    cluster::Tally compute(const Assignment& assignment, const cluster::Grant& first);

    bool do_chores();
    void save_rows();
    void save(std::string record);
    void show_progress();
    void give_up(const std::exception_ptr& error);

    cluster::Communicator& team_;
    const study::Study& study_;
    const RunPlan& agenda_;
    const results::Checkpoint& checkpoint_;
    const SweepObserver& observer_;
    Terms terms_;
    CellModels models_;
    results::JournalWriter journal_;  // a leader's
    cluster::MessagePump courier_;

    std::uint32_t cell_ = 0;
    WorkerThreads* crew_ = nullptr;
    std::atomic<bool> halted_ = false;
    std::exception_ptr error_;
    Clock::time_point began_ = Clock::now(), last_saved_ = began_, last_shown_ = began_;
    double seconds_saving_ = 0;
};

}  // namespace paretopath::sweep
