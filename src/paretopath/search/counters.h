// The work that one query took.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "paretopath/base/machine.h"
#include "paretopath/search/parallelism.h"

namespace paretopath::inline search {

struct Counters {
    static constexpr std::size_t kHistogramBins = 16;

    std::uint64_t labels_made = 0, labels_expanded = 0, labels_dominated = 0, bound_arcs = 0, peak_bytes = 0;
    // Counted only with --stats.
    std::uint64_t checks = 0, lanes_compared = 0, quick_tests = 0, quick_hits = 0;
    std::array<std::uint64_t, kHistogramBins> front_sizes{};  // bin b: node fronts of 2^b to 2^(b+1) - 1 labels
    double seconds_contract = 0, seconds_bounds = 0, seconds_search = 0, seconds_paths = 0;
    std::string plans;               // with --stats: the strategies that were tried, and why
    std::size_t search_threads = 1;  // the most that shared one `astar` search, or its targets
    Parallelism parallelism;         // of a whole query, if its tasks were recorded

    void note_plan(std::string_view plan);
    Counters& operator+=(const Counters& other);
    // Adds the work of threads that took so long together. Their phases share out that time.
    void add_side_by_side(std::span<const Counters> threads, double seconds);
    void count_front(std::size_t size);
};

template <class T>
struct CounterField {
    std::string_view name, unit;
    T Counters::*member;
};

// The command line, the result files and operator+= all go by these two lists.
inline constexpr std::array<CounterField<std::uint64_t>, 9> kCountFields{{
    {"labels_made", "labels", &Counters::labels_made},
    {"labels_expanded", "labels", &Counters::labels_expanded},
    {"labels_dominated", "labels", &Counters::labels_dominated},
    {"bound_arcs", "arcs", &Counters::bound_arcs},
    {"peak_bytes", "bytes", &Counters::peak_bytes},
    {"checks", "checks", &Counters::checks},
    {"lanes_compared", "lanes", &Counters::lanes_compared},
    {"quick_tests", "checks", &Counters::quick_tests},
    {"quick_hits", "checks", &Counters::quick_hits},
}};
inline constexpr std::array<CounterField<double>, 4> kPhaseFields{{
    {"seconds_contract", "s", &Counters::seconds_contract},
    {"seconds_bounds", "s", &Counters::seconds_bounds},
    {"seconds_search", "s", &Counters::seconds_search},
    {"seconds_paths", "s", &Counters::seconds_paths},
}};

// Adds its lifetime to a phase.
class PhaseTimer {
public:
    explicit PhaseTimer(double& seconds) : seconds_(&seconds) {}
    PhaseTimer(const PhaseTimer&) = delete;
    PhaseTimer& operator=(const PhaseTimer&) = delete;
    ~PhaseTimer() { *seconds_ += seconds_since(start_); }

private:
    double* seconds_;
    Clock::time_point start_ = Clock::now();
};

}  // namespace paretopath::inline search
