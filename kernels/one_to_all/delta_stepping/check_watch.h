// Times a batch of dominance checks, for Task::times_checks.
#pragma once

#include <chrono>

#include "kernels/one_to_all/search.h"

namespace paretopath::kernels::one_to_all {

// Adds the time of its life to the work, if the task asks for that.
class CheckWatch {
public:
    CheckWatch(const Task& task, Work& work) : work_(task.times_checks ? &work : nullptr) {
        if (work_ != nullptr) start_ = Clock::now();
    }
    CheckWatch(const CheckWatch&) = delete;
    CheckWatch& operator=(const CheckWatch&) = delete;
    ~CheckWatch() {
        if (work_ == nullptr) return;
        const std::chrono::nanoseconds taken = Clock::now() - start_;
        work_->nanoseconds_checking += static_cast<std::uint64_t>(taken.count());
    }

private:
    using Clock = std::chrono::steady_clock;

    Work* work_;
    Clock::time_point start_;
};

}  // namespace paretopath::kernels::one_to_all
