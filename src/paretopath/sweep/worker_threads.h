// The threads of one rank at work on one cell. They take batches from a RankQueue, under one mutex, and each writes its
// own rows. The main thread fills the queue and takes the finished rows away.
#pragma once

#include <condition_variable>
#include <list>
#include <thread>

#include "paretopath/cluster/message_pump.h"
#include "paretopath/sweep/workloads/workload.h"

namespace paretopath::sweep {

// What the workers of a rank need to know of a cell and of the run.
struct CellAssignment {
    const study::Cell& cell;
    const Workload& workload;
    kernels::RangeList tasks;  // those still to do; chunks are positions in this list, not task numbers
    std::uint32_t run;
    int rank, threads;
    std::uint64_t kept_tasks = 0;  // the first tasks, whose /schedule columns an extended result has already

    // Returns how many tasks run at once: one a thread, or one in all if the threads share each query.
    int workers() const;
};

class WorkerThreads final : public cluster::TaskConsumer {
public:
    // Starts the threads, which wait for tasks. The assignment must outlive them.
    explicit WorkerThreads(const CellAssignment& assignment);
    ~WorkerThreads() override;

    void add(const kernels::TaskChunk& chunk) override;
    void cancel() override;
    std::optional<kernels::TaskRequest> take_request() override;
    kernels::WorkDone work_done() const override;
    bool ended() override;
    void sleep(double seconds) override;

    // Returns the first exception that a worker threw, or null.
    std::exception_ptr error();
    // Returns the size of the finished rows that take_rows() would remove and return.
    std::size_t row_bytes() const;
    std::vector<results::Segment> take_rows();

private:
    struct alignas(64) Thread {
        results::RowWriter rows;
        std::atomic<std::uint64_t> tasks = 0;
        std::atomic<double> seconds = 0;
        std::thread handle;
    };

    void work(Thread& thread);
    void run_tasks(Thread& thread);
    // Waits for a batch, and returns an empty one when the worker should end. `after_batch` says that the worker has
    // just finished one.
    kernels::IndexRange next_batch(bool after_batch);
    void stop_and_join();

    const CellAssignment& assignment_;
    std::shared_ptr<TaskPool> pool_;
    TaskPool::PendingTasks active_;  // a worker that has ended leaves its CPU to the others' queries
    Clock::time_point start_ = Clock::now();
    std::mutex mutex_;
    std::condition_variable wake_workers_, wake_main_;
    kernels::RankQueue queue_;
    int running_;            // workers that have not ended
    bool has_news_ = false;  // a worker has failed, or the last one has ended
    std::exception_ptr error_;
    std::atomic<bool> cancelled_ = false;
    std::list<Thread> threads_;
};

}  // namespace paretopath::sweep
