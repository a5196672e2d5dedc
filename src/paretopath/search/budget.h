// The time and memory that one query may take. Searches ask often, and stop with what they have proved.
#pragma once

#include <atomic>
#include <cmath>
#include <functional>
#include <limits>
#include <string>

#include "paretopath/base/system/machine.h"
#include "paretopath/search/memory_guard.h"

namespace paretopath::inline search {

struct Progress {
    double seconds;
    std::size_t bytes;
    std::uint64_t labels, paths;
};

struct ResourceLimits {
    double seconds = HUGE_VAL;
    std::size_t bytes = std::numeric_limits<std::size_t>::max();
    const std::atomic<bool>* cancelled = nullptr;
    std::function<void(const Progress&)> on_progress;  // about twice a second, from any of the query's threads
    bool discards = false;                             // the answer of a cancelled search
};

struct Usage {
    std::uint64_t bytes = 0, labels = 0, paths = 0;
    std::uint64_t unbuilt_bytes = 0;  // the part of `bytes` that stands for paths which will be built at the end
};

class SharedBudget;

// One thread at a time may use it. Tasks that run at once each take a part of a SharedBudget.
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

    // It may use that share of the resource_limits's time.
    explicit Budget(const ResourceLimits& resource_limits, double share_of_time = 1)
        : resource_limits_(&resource_limits), share_of_time_(share_of_time) {}
    explicit Budget(SharedBudget& whole) : whole_(&whole) {}

    // Whether to stop, given the bytes that the search holds. Reads the clock: call it every few hundred steps.
    // It also says yes when the machine or the cgroup is about to run out of memory.
    bool exhausted(Usage usage);
    bool exhausted(std::size_t bytes, std::uint64_t labels = 0, std::uint64_t paths = 0) {
        return exhausted(Usage{bytes, labels, paths});
    }
    // The same for a loop of short steps: asks only every 256th time.
    template <class Bytes>
    bool exhausted_after_step(const Bytes& bytes) {
        return ++steps_ % 256 == 0 ? exhausted(bytes(), steps_) : spent();
    }
    // Whether the user has cancelled the query, which spends the budget.
    bool interrupted() { return is_cancelled() && exhausted(0); }
    // Whether the time limit has passed. It does not spend the budget, and any thread may ask.
    bool time_is_up() const;
    // Whether it has passed by so much that even putting the proved paths in order must end.
    bool overdue() const;
    // Whether there is room for an optional step that would take so much. It does not spend the budget.
    bool affords(double seconds, std::size_t bytes) const;
    // From now on the time limit strikes early, by this share of it.
    void keep_back(double share) { kept_back_ = share; }
    // Frees the time that was kept back. If only that had spent the budget, it is no longer spent, and this says so.
    bool free_kept_time();
    void run_out_of_memory();

    bool spent() const { return !reason_.empty(); }
    bool ran_out_of_memory() const;
    bool abandoned() const;  // spent, and nobody will look at the answer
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
    Usage told_;  // to the whole
    Clock::time_point start_ = Clock::now();
    std::string reason_;
    std::size_t held_ = 0, peak_bytes_ = 0;
    MemoryGuard guard_;
    std::uint64_t steps_ = 0;
    double next_report_ = 1, kept_back_ = 0;
    bool struck_early_ = false;
};

}  // namespace paretopath::inline search
