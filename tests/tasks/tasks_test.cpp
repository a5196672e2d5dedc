// The pool, and the record of its tasks.
#include <gmock/gmock.h>

#include <latch>

#include "paretopath/search/shared_budget.h"
#include "paretopath/tasks/sort.h"
#include "paretopath/tasks/task_graph.h"
#include "tests/support/pools.h"

namespace paretopath::test {
namespace {

TEST(TaskPool, RunsEachTaskOnceAndNeverTwoOnOneWorker) {
    PlainThreadPool pool(5);
    std::vector<int> runs(300);
    std::vector<std::size_t> by_worker(pool.threads());  // not atomic, so that sharing one would be a race
    pool.for_each(runs.size() / 10, [&](std::size_t outer, std::size_t worker) {
        ++by_worker[worker];
        pool.for_each(10, [&](std::size_t inner, std::size_t) { ++runs[outer * 10 + inner]; });
    });
    EXPECT_THAT(runs, testing::Each(1));
    EXPECT_EQ(std::reduce(by_worker.begin(), by_worker.end()), 30);
    EXPECT_EQ(pool.spare(), 4);
}

TEST(TaskPool, HelpsTheQueriesOfABatchOnlyOnceTheyRunOut) {
    PlainThreadPool pool(3);
    TaskPool::PendingTasks queries(pool, 4);
    EXPECT_EQ(pool.for_each(8, [](std::size_t, std::size_t worker) { EXPECT_EQ(worker, 0); }), 1);
    for (int ended = 0; ended < 3; ++ended) queries.end_one();
    std::latch all_three(3);
    EXPECT_EQ(pool.for_each(3, [&](std::size_t, std::size_t) { all_three.arrive_and_wait(); }), 3);
}

TEST(TaskPool, ThrowsAHelpersExceptionAndStaysUsable) {
    PlainThreadPool pool(2);
    std::latch both(2);
    const auto fail_on_the_helper = [&](std::size_t, std::size_t worker) {
        both.arrive_and_wait();
        if (worker == 1) throw std::bad_alloc();
    };
    EXPECT_THROW(pool.for_each(2, fail_on_the_helper), std::bad_alloc);
    EXPECT_EQ(pool.spare(), 1);
}

TEST(TaskPool, SortsInRunsOfAnyLength) {
    for (const std::size_t count : {0, 1, 7, 1000}) {
        PlainThreadPool pool(6);
        std::vector<std::size_t> sorted(count);
        std::iota(sorted.begin(), sorted.end(), 0);
        std::vector<std::size_t> items = sorted;
        for (std::size_t& item : items) item = item * 13 % count;
        sort_in_parallel(std::span(items), pool, std::less{});
        EXPECT_EQ(items, sorted);
    }
}

// 1 s, then tasks of 4, 2, 2 and 2 s side by side, then 1 s.
TEST(TaskGraph, SimulatesAForkAsWorkedOutByHand) {
    TaskGraph graph;
    graph.add(6);
    const auto at = [](int second) { return Clock::time_point(std::chrono::seconds(second)); };
    graph.fill(0, {at(0), 1, {}});
    for (TaskGraph::Id id = 1; id <= 4; ++id) graph.fill(id, {at(static_cast<int>(id)), id == 1 ? 4.0 : 2.0, {0}});
    graph.fill(5, {at(5), 1, {1, 2, 3, 4}});
    EXPECT_EQ(graph.work(), 12);
    EXPECT_EQ(graph.simulate(1), 12);
    EXPECT_EQ(graph.simulate(2), 8);
    EXPECT_EQ(graph.simulate(3), 6);
    EXPECT_EQ(graph.critical_path(), 6);
}

// Only lower bounds hold on a busy machine, and differences that are tasks' own times.
TEST(TaskGraph, RecordsTheTasksOfAForkSideBySide) {
    constexpr std::chrono::duration<double> kEach(0.005);
    PlainThreadPool pool(2);
    TaskGraph graph;
    Strand strand(&graph);
    pool.for_each(4, [&](std::size_t, std::size_t) { std::this_thread::sleep_for(kEach); });
    strand.end_task();
    EXPECT_GE(graph.critical_path(), kEach.count());
    EXPECT_GE(graph.work() - graph.critical_path(), 3 * kEach.count());
}

TEST(SharedBudget, AddsUpTheBytesOfItsParts) {
    const ResourceLimits resource_limits{.bytes = 1000};
    Budget whole(resource_limits);
    SharedBudget shared(whole, 100);
    Budget first(shared);
    Budget second(shared);
    Budget receiver(shared);
    Budget sender(shared);
    EXPECT_FALSE(receiver.exhausted(0 - std::size_t{300}));  // mail that is freed before its sender has told of it
    EXPECT_FALSE(sender.exhausted(300));
    EXPECT_FALSE(first.exhausted(800));
    EXPECT_FALSE(first.exhausted(500));
    EXPECT_FALSE(second.exhausted(400));
    EXPECT_FALSE(second.affords(0, 401));
    EXPECT_TRUE(second.exhausted(401));
    EXPECT_TRUE(first.exhausted(0));
    EXPECT_THAT(whole.reason(), testing::HasSubstr("memory limit"));
}

}  // namespace
}  // namespace paretopath::test
