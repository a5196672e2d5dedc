// Lets the tasks of one query draw on its budget at once. Their bytes add up, and a limit that one meets stops all.
#pragma once

#include <algorithm>
#include <mutex>

#include "paretopath/search/budget.h"

namespace paretopath::inline search {

// Each task makes a Budget from this. Nothing else may use the whole budget meanwhile.
class SharedBudget {
public:
    // `bytes_held` is what the query holds beside the tasks.
    explicit SharedBudget(Budget& whole, std::size_t bytes_held = 0)
        : whole_(&whole), bytes_(bytes_held), spent_(whole.spent()) {}

    bool spent() const { return spent_; }
    const Budget& whole() const { return *whole_; }

private:
    friend class Budget;

    // Adds the change in one task's usage to the total, and checks that against the limits. It never waits: while
    // another task is checking, the last verdict stands.
    bool exhausted(const Usage& before, const Usage& now) {
        const auto add = [](std::atomic<std::uint64_t>& total, std::uint64_t more) {
            // The sums are modulo 2^64. A task may tell of freeing bytes before the one that allocated them has told of
            // that.
            const auto sum = static_cast<std::int64_t>(total.fetch_add(more, std::memory_order_relaxed) + more);
            return static_cast<std::uint64_t>(std::max<std::int64_t>(sum, 0));
        };
        const Usage all{add(bytes_, now.bytes - before.bytes), add(labels_, now.labels - before.labels),
                        add(paths_, now.paths - before.paths),
                        add(unbuilt_bytes_, now.unbuilt_bytes - before.unbuilt_bytes),
                        add(packed_paths_, now.packed_paths - before.packed_paths)};
        if (const std::unique_lock lock(mutex_, std::try_to_lock); lock) spent_ = whole_->exhausted(all);
        return spent_;
    }

    bool affords(double seconds, std::size_t more_bytes) {
        const std::scoped_lock lock(mutex_);
        return whole_->affords(seconds, bytes_ + more_bytes);
    }
    void run_out_of_memory() {
        const std::scoped_lock lock(mutex_);
        whole_->run_out_of_memory();
        spent_ = true;
    }

    Budget* whole_;
    std::mutex mutex_;
    std::atomic<std::uint64_t> bytes_, labels_ = 0, paths_ = 0, unbuilt_bytes_ = 0, packed_paths_ = 0;
    std::atomic<bool> spent_;
};

}  // namespace paretopath::inline search
