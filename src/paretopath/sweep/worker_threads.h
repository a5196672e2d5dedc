// The threads of one rank at work on one cell.
#pragma once

#include <condition_variable>
#include <list>
#include <thread>

#include "paretopath/cluster/message_pump.h"
#include "paretopath/sweep/workloads/workload.h"

namespace paretopath::sweep {

struct Assignment {
    const study::Cell& cell;
    const Workload& workload;
    cluster::RangeList tasks;  // those still to do; chunks are positions in this list, not task numbers
    std::uint32_t run;
    int rank, threads;
    std::uint64_t kept_tasks = 0;  // the schedule of an earlier result has these already

    // How many tasks run at once: one a thread, or one in all if the threads share each query.
    int workers() const;
};

class WorkerThreads final : public cluster::TaskConsumer {
public:
    // The threads start at once, and wait for tasks.
    explicit WorkerThreads(const Assignment& assignment);
    ~WorkerThreads() override;

    void add(const cluster::Grant& grant) override;
    void cancel() override;
    std::optional<cluster::Want> wanted() override;
    cluster::Tally tally() const override;
    bool ended() override;
    void sleep(double seconds) override;

    std::exception_ptr error();
    std::size_t row_bytes() const;
    std::vector<results::Segment> take_rows();

private:
    struct alignas(64) Member {
        results::RowWriter rows;
        std::atomic<std::uint64_t> tasks = 0;
        std::atomic<double> seconds = 0;
        std::thread thread;
    };

    void work(Member& member);
    void run_tasks(Member& member);
    cluster::Range next_batch(bool after_batch);
    void stop_and_join();

    const Assignment& assignment_;
    std::shared_ptr<TaskPool> pool_;
    TaskPool::PendingTasks at_work_;  // a member that has run out of tasks leaves its CPU to the others' queries
    Clock::time_point start_ = Clock::now();
    std::mutex mutex_;
    std::condition_variable tasks_came_, attention_;
    cluster::Backlog backlog_;
    int running_;
    bool news_ = false;
    std::exception_ptr error_;
    std::atomic<bool> cancelled_ = false;
    std::list<Member> members_;
};

}  // namespace paretopath::sweep
