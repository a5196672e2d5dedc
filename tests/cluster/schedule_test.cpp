#include "paretopath/cluster/schedule.h"

#include <gtest/gtest.h>

#include <set>

#include "paretopath/base/random.h"
#include "paretopath/cluster/projection.h"

namespace paretopath::cluster {
namespace {

TEST(Schedule, HandsOutEveryTaskOnceInShrinkingChunks) {
    for (const std::uint64_t tasks : {1, 2, 7, 100, 12345}) {
        for (const int ranks : {1, 3, 64}) {
            Dispatcher dispatcher(tasks, ranks, 4);
            std::uint64_t next = 0;
            for (int rank = 0; rank < ranks; ++rank) {
                ASSERT_EQ(dispatcher.first(rank).tasks.begin, next);
                next = dispatcher.first(rank).tasks.end;
            }
            std::uint64_t last_size = tasks;
            for (Range chunk; !(chunk = dispatcher.next().tasks).empty(); next = chunk.end) {
                ASSERT_EQ(chunk.begin, next);
                ASSERT_LE(chunk.size(), std::exchange(last_size, chunk.size()));
            }
            EXPECT_EQ(next, tasks);
        }
    }
}

TEST(Schedule, RangesAgreeWithAPlainSet) {
    Random random(1, "ranges");
    for (int trial = 0; trial < 200; ++trial) {
        RangeSet done;
        std::set<std::uint64_t> missing;
        for (std::uint64_t i = 0; i < 30; ++i) missing.insert(i);
        for (std::uint64_t left = random.below(120); left > 0; --left) {
            const std::uint64_t number = random.below(33);
            done.insert(number);
            missing.erase(number);
        }
        const RangeList list(done.gaps({0, 30}));
        ASSERT_EQ(list.size(), missing.size());
        std::uint64_t position = 0;
        for (const std::uint64_t number : missing) ASSERT_EQ(list[position++], number);
    }
}

// Two ranks start on tasks 0 and 1. The second is free after 1 s and then takes all the other short ones.
TEST(Projection, NothingWaitsBehindASlowTask) {
    const std::vector<double> times{10, 1, 1, 1, 1};
    EXPECT_DOUBLE_EQ(project(times, {.ranks = 2}).seconds, 10);
    EXPECT_DOUBLE_EQ(project(times, {.ranks = 2}).best_seconds, 10);
    EXPECT_NEAR(project(times, {.ranks = 1}).seconds, 14, 1e-3);
    EXPECT_NEAR(project(times, {.ranks = 1, .threads = 2}).seconds, 10, 1e-3);
}

// The second rank's third task starts after its first, a question and an answer: 1 + 2 * 0.25 s.
TEST(Projection, ChargesTheLatencyBothWays) {
    const std::vector<double> times{2, 1, 1};
    EXPECT_NEAR(project(times, {.ranks = 2, .latency = 0.25}).seconds, 2.5, 0.005);
}

TEST(Projection, OneCoordinatorFeedsAThousandRanks) {
    Random random(2, "times");
    std::vector<double> times(1'000'000);
    for (double& time : times) time = random.bounded_pareto(25e-6, 2e-3, 2);  // 50 µs on average
    const Projection projection = project(times, {.ranks = 1024});
    EXPECT_GE(projection.seconds, projection.best_seconds);
    EXPECT_GT(projection.best_seconds / projection.seconds, 0.9);
}

}  // namespace
}  // namespace paretopath::cluster
