// The threads of one rank at work on one cell.
#pragma once

#include <condition_variable>
#include <list>
#include <thread>

#include "paretopath/cluster/schedule.h"
#include "paretopath/sweep/workload.h"

namespace paretopath::sweep {

struct Assignment {
    const study::Cell& cell;
    std::uint32_t cell_number;
    const Workload& workload;
    cluster::RangeList tasks;  // those still to do; chunks are positions in this list, not task numbers
    std::uint32_t run;
    int rank, threads;
    std::uint64_t kept_tasks = 0;  // the schedule of an earlier result has these already

    // How many tasks run at once: one a thread, or one in all if the threads share each query.
    int workers() const;
};

class Crew {
public:
    // The threads start at once, and wait for tasks.
    explicit Crew(const Assignment& assignment);
    Crew(const Crew&) = delete;
    Crew& operator=(const Crew&) = delete;
    ~Crew();

    void add(const cluster::Grant& grant);
    // Drops the tasks in flight and those that wait.
    void cancel();
    // True once for each time that more tasks are needed.
    bool should_ask();
    // Returns early when more tasks are needed, or when the last thread ends.
    void sleep(double seconds);

    struct State {
        bool asked = false, ended = false;
        std::exception_ptr error;
    };
    State state();

    struct Tally {
        std::uint64_t tasks = 0;
        double seconds = 0;
    };
    Tally tally() const;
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
    TaskPool::Backlog at_work_;  // a member that has run out of tasks leaves its CPU to the others' queries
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
