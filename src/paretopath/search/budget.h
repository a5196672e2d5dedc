// The time and memory that one query may take. Searches ask often, and stop with what they have proved.
#pragma once

#include <atomic>
#include <cmath>
#include <functional>
#include <limits>
#include <string>

#include "paretopath/base/machine.h"
#include "paretopath/search/memory_guard.h"

namespace paretopath::inline search {

struct Progress {
    double seconds;
    std::size_t bytes;
    std::uint64_t labels, paths;
};

struct Allowance {
    double seconds = HUGE_VAL;
    std::size_t bytes = std::numeric_limits<std::size_t>::max();
    const std::atomic<bool>* cancelled = nullptr;
    std::function<void(const Progress&)> on_progress;  // about twice a second, from any of the query's threads
    bool discards = false;                             // the answer of a cancelled search
};

struct Usage {
    std::uint64_t bytes = 0, labels = 0, paths = 0;
};

class SharedBudget;

// One thread at a time may use it. Tasks that run at once each take a part of a SharedBudget.
class Budget {
public:
    explicit Budget(const Allowance& allowance) : allowance_(&allowance) {}
    explicit Budget(SharedBudget& whole) : whole_(&whole) {}

    // Whether to stop, given the bytes that the search holds. Reads the clock: call it every few hundred steps.
    // It also says yes when the machine or the cgroup is about to run out of memory.
    bool exhausted(std::size_t bytes, std::uint64_t labels = 0, std::uint64_t paths = 0);
    // The same for a loop of short steps: asks only every 256th time.
    template <class Bytes>
    bool exhausted_after_step(const Bytes& bytes) {
        return ++steps_ % 256 == 0 ? exhausted(bytes(), steps_) : spent();
    }
    // Whether there is room for an optional step that would take so much. It does not spend the budget.
    bool affords(double seconds, std::size_t bytes) const;
    // From now on the time limit strikes early, by this share of it.
    void keep_back(double share) { kept_back_ = share; }
    // Frees the time that was kept back. If only that had spent the budget, it is no longer spent, and this says so.
    bool free_kept_time();
    void run_out_of_memory();

    bool spent() const { return !reason_.empty(); }
    bool abandoned() const;  // spent, and nobody will look at the answer
    const std::string& reason() const { return reason_; }
    double seconds() const { return seconds_since(start_); }
    std::size_t peak_bytes() const { return peak_bytes_; }

private:
    const Allowance* allowance_ = nullptr;
    SharedBudget* whole_ = nullptr;
    Usage told_;  // to the whole
    Clock::time_point start_ = Clock::now();
    std::string reason_;
    std::size_t peak_bytes_ = 0;
    MemoryGuard guard_;
    std::uint64_t steps_ = 0;
    double next_report_ = 1, kept_back_ = 0;
    bool struck_early_ = false;
};

}  // namespace paretopath::inline search
