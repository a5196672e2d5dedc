// Estimates how long one thread spends on dominance checks, which are too short and too many to time one by one.
//
// Method     Now and then it times a window of a few checks, and of the gaps between them. Reading the clock lengthens
//            both alike, by as much as a window is slower than the untimed stretches. With that taken off, their
//            ratio is applied to the whole time for which the timer ran.
// Cost       A countdown for each check. Windows are spaced so that their clock readings take under 1% of the time.
#pragma once

#include <cstdint>
#include <limits>

#include "paretopath/base/system/machine.h"

namespace paretopath::inline search {

class alignas(64) CheckTimer {
public:
    // Marks its lifetime as one check, or one pass of checks. These do not nest.
    class Check {
    public:
        explicit Check(CheckTimer& timer) : timer_(timer.countdown_ <= 0 ? &timer : nullptr) {
            --timer.countdown_;
            if (timer_ != nullptr) [[unlikely]]
                timer_->enter();
        }
        Check(const Check&) = delete;
        Check& operator=(const Check&) = delete;
        ~Check() {
            if (timer_ != nullptr) [[unlikely]]
                timer_->leave();
        }

    private:
        CheckTimer* timer_;  // null outside a window
    };

    // A cheaper way for the shortest checks: returns whether the next one must be wrapped in a Check. If not, this has
    // counted it.
    bool wants_check() {
        if (countdown_ <= 0) [[unlikely]]
            return true;
        --countdown_;
        return false;
    }
    bool in_window() const { return left_ > 0; }

    // Starts anew. A timer that is not `on` does nothing; one that is runs from each resume() to the next pause().
    void reset(bool on);
    void resume();
    void pause();

    // The estimate, in seconds and as a share of the time for which the timer ran.
    double seconds() const { return share() * running_; }
    double share() const;

private:
    void enter();
    void leave();
    double lap();

    std::int64_t countdown_ = std::numeric_limits<std::int64_t>::max();  // checks until the next window
    bool on_ = false;
    int left_ = 0;                    // checks of this window; 0 between windows
    double checks_ = 0, weight_ = 0;  // so far, and those that this window stands for
    double inside_ = 0, outside_ = 0, running_ = 0;
    double period_ = 0;  // from one check to the next, over all of them
    Clock::time_point resumed_, last_;
};

}  // namespace paretopath::inline search
