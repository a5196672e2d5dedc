#include "paretopath/sweep/worker_threads.h"

#include <gmock/gmock.h>
#include <omp.h>

#include <set>

namespace paretopath::sweep {
namespace {

constexpr int kThreads = 3;

// No task ends before all threads have been seen in one, so a rank that works on fewer runs into the deadline.
class Meeting final : public Workload {
public:
    std::uint64_t size() const override { return 100; }
    std::uint64_t input_hash() const override { return 0; }
    std::unique_ptr<CellWorker> make_worker(results::RowWriter& /*rows*/, const std::shared_ptr<TaskPool>& /*pool*/,
                                            const std::atomic<bool>& /*cancelled*/) const override {
        return std::make_unique<Attendee>(*this);
    }

    mutable std::set<std::thread::id> seen;
    mutable std::multiset<std::uint64_t> tasks;

private:
    struct Attendee final : CellWorker {
        explicit Attendee(const Meeting& attended) : meeting(attended) {}
        void run(std::uint64_t task) override {
#pragma omp parallel
            meeting.attend(task);
        }
        const Meeting& meeting;
    };

    void attend(std::uint64_t task) const {
        std::unique_lock lock(mutex_);
        seen.insert(std::this_thread::get_id());
        if (omp_get_thread_num() == 0) tasks.insert(task);
        arrival_.notify_all();
        arrival_.wait_until(lock, deadline_, [&] { return seen.size() >= kThreads; });
    }

    mutable std::mutex mutex_;
    mutable std::condition_variable arrival_;
    Clock::time_point deadline_ = Clock::now() + std::chrono::seconds(20);
};

// Returns the number of threads that wrote rows.
std::size_t run_workers(const study::Cell& cell, const Meeting& meeting) {
    const kernels::IndexRange all{0, meeting.size()};
    const CellAssignment assignment{cell, meeting, kernels::RangeList({all}), 0, 0, kThreads};
    WorkerThreads workers(assignment);
    workers.add({all});
    workers.add({});
    while (!workers.ended()) workers.sleep(1);
    EXPECT_EQ(meeting.tasks.size(), meeting.size());
    EXPECT_EQ(std::set(meeting.tasks.begin(), meeting.tasks.end()).size(), meeting.size());
    return workers.take_rows().size();
}

TEST(WorkerThreads, EveryThreadTakesTasksOfItsOwn) {
    const Meeting meeting;
    EXPECT_EQ(run_workers({.name = "c"}, meeting), kThreads);
    EXPECT_THAT(meeting.seen, ::testing::SizeIs(kThreads));
}

TEST(WorkerThreads, OrAllThreadsShareEachTask) {
    const Meeting meeting;
    EXPECT_EQ(run_workers({.name = "c", .threads_on_one_query = true}, meeting), 1);
    EXPECT_THAT(meeting.seen, ::testing::SizeIs(kThreads));
}

}  // namespace
}  // namespace paretopath::sweep
