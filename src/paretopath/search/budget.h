// The time and memory that one query may take. Searches ask often, and stop with what they have proved.
#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <functional>
#include <limits>
#include <string>

#include "paretopath/base/system/machine.h"
#include "paretopath/search/memory_guard.h"

namespace paretopath::inline search {

// How far a search has got, for those who show it.
struct Progress {
    double seconds;
    std::size_t bytes;
    std::uint64_t labels, paths;
};

// What the user allows one query.
struct ResourceLimits {
    double seconds = HUGE_VAL;
    std::size_t bytes = std::numeric_limits<std::size_t>::max();
    const std::atomic<bool>* cancelled = nullptr;
    std::function<void(const Progress&)> on_progress;  // called twice a second, from any of the query's threads
    bool discards = false;                             // whether nobody will look at the answer of a cancelled search
};

// What a search holds, and what it has done.
struct Usage {
    std::uint64_t bytes = 0, labels = 0, paths = 0;
    std::uint64_t unbuilt_bytes = 0;  // the part of `bytes` that stands for paths which will be built at the end
    std::uint64_t packed_paths = 0;   // those that stay in a table, and so are not among `paths`
};

class SharedBudget;

// Tells a search when to stop. One thread at a time may use a budget; tasks that run at once each take a part of a
// SharedBudget. Once a limit has been met, the budget is spent, and reason() names the limit.
class Budget {
public:
    // Bytes that a caller keeps while it runs searches, such as the paths found so far. For as long as this lives, they
    // are added to whatever those searches report.
    class Hold {
    public:
        explicit Hold(Budget& budget, std::size_t bytes = 0) : budget_(budget) { add(bytes); }
        Hold(const Hold&) = delete;
        Hold& operator=(const Hold&) = delete;
        ~Hold() { set(0); }

        void add(std::size_t more) { set(bytes_ + more); }
        void set(std::size_t bytes) {
            budget_.held_ += bytes - bytes_;
            bytes_ = bytes;
        }

    private:
        Budget& budget_;
        std::size_t bytes_ = 0;
    };

    // Starts the clock of a query, which may use that share of the limits' time.
    explicit Budget(const ResourceLimits& resource_limits, double share_of_time = 1)
        : resource_limits_(&resource_limits), share_of_time_(share_of_time) {}
    // Makes one task's part of a shared budget.
    explicit Budget(SharedBudget& whole) : whole_(&whole) {}

    // Returns whether the search must stop, given what it holds, and if so spends the budget. That includes the case
    // that the machine or the cgroup is about to run out of memory. It reads the clock, so call it every few hundred
    // steps.
    bool exhausted(Usage usage);
    bool exhausted(std::size_t bytes, std::uint64_t labels = 0, std::uint64_t paths = 0) {
        return exhausted(Usage{bytes, labels, paths});
    }
    // The same for a loop of short steps: asks only every 256th time.
    template <class Bytes>
    bool exhausted_after_step(const Bytes& bytes) {
        ++steps_;
        return steps_ % 256 == 0 ? exhausted(bytes(), steps_) : spent();
    }
    // Whether the user has cancelled the query, which spends the budget.
    bool interrupted() { return is_cancelled() && exhausted(0); }
    // Whether the time limit has passed. It does not spend the budget, and any thread may ask.
    bool time_is_up() const;
    // Whether the time limit has passed by so much that even putting the proved paths in order must end.
    bool overdue() const;
    // Whether even building the proved paths must end, when so many of them take so many bytes. That is so once the
    // search is overdue or abandoned, or memory is short. It spends the budget whenever exhausted() would.
    bool cannot_deliver(std::size_t bytes, std::size_t paths);
    // Records what a search held at most, without holding that against the limits.
    void note_peak(std::size_t bytes) { peak_bytes_ = std::max(peak_bytes_, bytes + held_); }
    // Whether there is room for an optional step that would take so much. It does not spend the budget.
    bool affords(double seconds, std::size_t bytes) const;
    // Makes the time limit strike early from now on, by this share of it.
    void keep_back(double share) { kept_back_ = share; }
    // Frees the time that was kept back. If only that had spent the budget, it is no longer spent, and this returns
    // true.
    bool free_kept_time();
    // Spends the budget, after an allocation has failed.
    void run_out_of_memory();

    bool spent() const { return !reason_.empty(); }
    bool ran_out_of_memory() const;
    // Whether the budget is spent and nobody will look at the answer, so that no paths need be built.
    bool abandoned() const;
    const std::string& reason() const { return reason_; }
    double seconds() const { return seconds_since(start_); }
    std::size_t peak_bytes() const { return peak_bytes_; }

private:
    const Budget& root() const;
    bool is_cancelled() const;
    double time_limit() const { return share_of_time_ * resource_limits_->seconds; }

    const ResourceLimits* resource_limits_ = nullptr;
    double share_of_time_ = 1;
    SharedBudget* whole_ = nullptr;
    Usage told_;  // what this part last told the whole
    Clock::time_point start_ = Clock::now();
    std::string reason_;
    std::size_t held_ = 0, peak_bytes_ = 0;
    MemoryGuard guard_;
    std::uint64_t steps_ = 0;
    double next_report_ = 1, kept_back_ = 0;
    bool struck_early_ = false;
};

}  // namespace paretopath::inline search
