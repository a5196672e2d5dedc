// The timers of --stats.
#include <gmock/gmock.h>
#include <linux/perf_event.h>

#include "kernels/support/memory.h"
#include "paretopath/search/stats/check_timer.h"
#include "paretopath/search/stats/counters.h"

namespace paretopath {
namespace {

void spin_for(double seconds) {
    for (const auto start = Clock::now(); seconds_since(start) < seconds;) {
    }
}

// The median of many short trials, since a preemption can spoil any one.
TEST(CheckTimer, FindsTheShareOfChecks) {
    std::vector<double> shares;
    for (int trial = 0; trial < 31; ++trial) {
        CheckTimer timer;
        timer.reset(true);
        timer.resume();
        for (int step = 0; step < 20; ++step) {
            spin_for(15e-6);
            const CheckTimer::Check check(timer);
            spin_for(5e-6);
        }
        timer.pause();
        shares.push_back(timer.share());
    }
    std::ranges::sort(shares);
    EXPECT_NEAR(shares[shares.size() / 2], 0.25, 0.05);
}

// The kernel's own events stand in for the CPU's, which many virtual machines lack.
TEST(CpuEvents, GoToThePhaseInWhichTheyHappen) {
    const std::pair<std::uint32_t, std::uint64_t> faults{PERF_TYPE_SOFTWARE, PERF_COUNT_SW_PAGE_FAULTS};
    const std::pair<std::uint32_t, std::uint64_t> nothing{PERF_TYPE_SOFTWARE, PERF_COUNT_SW_DUMMY};
    const CpuEvents events({nothing, nothing, faults, nothing});
    if (!events.refusal().empty()) GTEST_SKIP() << events.refusal();
    constexpr std::size_t kStride = 2 << 20, kPages = 16;
    const kernels::Pages untouched(kPages * kStride);
    Counters counters{.has_events = true};
    const PhaseTimer::Counting counting(&events);
    for (const Phase phase : {Phase::search, Phase::bounds}) {
        const PhaseTimer timer(counters, phase);
        for (std::size_t page = 0; page < kPages; ++page) untouched.data()[page * kStride] = std::byte{1};
    }
    using ::testing::Contains, ::testing::Pair;
    EXPECT_THAT(counters.named_events(), Contains(Pair("cache_misses_search", ::testing::Ge(kPages))));
    EXPECT_THAT(counters.named_events(), Contains(Pair("cache_misses_bounds", ::testing::Lt(kPages))));
    EXPECT_THAT(counters.named_events(), Contains(Pair("cycles_search", 0)));
}

TEST(CpuEvents, ARefusalSaysWhy) {
    CpuEvents::Kinds unknown;
    unknown.fill({PERF_TYPE_SOFTWARE, 999});
    EXPECT_THAT(CpuEvents(unknown).refusal(),
                ::testing::AnyOf(::testing::HasSubstr("kernel"), ::testing::HasSubstr("failed")));
}

}  // namespace
}  // namespace paretopath
