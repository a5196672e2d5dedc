// The work that one query took.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "paretopath/base/system/cpu_events.h"
#include "paretopath/base/system/machine.h"
#include "paretopath/search/stats/parallelism.h"
#include "paretopath/search/stats/recorded_strategy.h"

namespace paretopath::inline search {

// The parts of a query's time. `aside` is the counting that --stats adds within the search phase, which the Runner
// takes off the clock.
enum class Phase { contract, bounds, search, paths, aside };
inline constexpr std::array<std::string_view, 4> kPhaseNames{"contract", "bounds", "search", "paths"};

// The seconds and the hardware events of a phase.
struct Spent {
    double seconds = 0;
    EventCounts events{};

    void add(const Spent& other, double factor = 1);
};

// A search ended with so many labels at a node, none of which dominates another.
struct NodeSet {
    std::uint32_t node, size;
};

// The stored values that one dominance check compared, and the bytes that each of them takes.
struct Scan {
    std::uint64_t lanes, bytes_of_a_lane;
};

struct Counters {
    std::uint64_t labels_made = 0, labels_expanded = 0, labels_dominated = 0, bound_arcs = 0, peak_bytes = 0;
    std::array<Spent, kPhaseNames.size() + 1> phases{};
    std::size_t search_threads = 1;                      // the most that shared one `astar` search, or its targets
    Parallelism parallelism;                             // of a whole query, if its tasks were recorded
    RecordedStrategy strategy = RecordedStrategy::none;  // of the last search

    // Only with --stats.
    std::uint64_t checks = 0, lanes_compared = 0, bytes_compared = 0, quick_tests = 0, quick_hits = 0;
    double seconds_dominance = 0;               // a part of the search phase
    std::vector<NodeSet> sets;                  // from every search, until the Runner turns them into `set_sizes`
    std::array<std::uint32_t, 32> set_sizes{};  // entry b: nodes whose largest set has 2^b to 2^(b+1) - 1 labels
    std::string plans;                          // the strategies that were tried, and why
    bool has_events = false;

    Spent& operator[](Phase phase) { return phases[static_cast<std::size_t>(phase)]; }
    // Counts the values that a check compared, for so many checks like it.
    void count_scan(const Scan& scan, std::uint64_t times = 1) {
        lanes_compared += times * scan.lanes;
        bytes_compared += times * scan.lanes * scan.bytes_of_a_lane;
    }
    // Counts one dominance check. scan() repeats the check to count the values that it compares, so it is called for
    // only one check in many.
    template <class Repeat>
    void count_check(const Repeat& scan) {
        constexpr std::uint64_t kEvery = 37;
        ++checks;
        if (checks % kEvery == 0) [[unlikely]]
            count_scan(scan(), kEvery);
    }
    // Appends a choice of strategy to `plans`, unless it is there already.
    void note_plan(std::string_view plan);
    Counters& operator+=(const Counters& other);
    // Adds the work of threads that ran side by side for `seconds`. Their phases are scaled to share out that time.
    void add_side_by_side(std::span<const Counters> threads, double seconds);
    // The hardware events by name, such as `cycles_search`. There are none unless `has_events`.
    std::vector<std::pair<std::string, double>> named_events() const;
};

struct CountField {
    std::string_view name, unit;
    std::uint64_t Counters::*member;
};

// The command line, the result files and operator+= all go by this list.
inline constexpr std::array<CountField, 10> kCountFields{{
    {"labels_made", "labels", &Counters::labels_made},
    {"labels_expanded", "labels", &Counters::labels_expanded},
    {"labels_dominated", "labels", &Counters::labels_dominated},
    {"bound_arcs", "arcs", &Counters::bound_arcs},
    {"peak_bytes", "bytes", &Counters::peak_bytes},
    {"checks", "checks", &Counters::checks},
    {"lanes_compared", "lanes", &Counters::lanes_compared},
    {"bytes_compared", "bytes", &Counters::bytes_compared},
    {"quick_tests", "checks", &Counters::quick_tests},
    {"quick_hits", "checks", &Counters::quick_hits},
}};

// Adds the time of its life to a phase.
class PhaseTimer {
public:
    // While this lives, the timers of this thread also count these hardware events, unless those are null.
    class Counting {
    public:
        explicit Counting(const CpuEvents* events);
        Counting(const Counting&) = delete;
        Counting& operator=(const Counting&) = delete;
        ~Counting();

    private:
        const CpuEvents* hidden_;
    };

    PhaseTimer(Counters& counters, Phase phase);
    PhaseTimer(const PhaseTimer&) = delete;
    PhaseTimer& operator=(const PhaseTimer&) = delete;
    ~PhaseTimer();

private:
    Spent* spent_;
    Clock::time_point start_ = Clock::now();
    EventCounts events_at_start_{};
};

}  // namespace paretopath::inline search
