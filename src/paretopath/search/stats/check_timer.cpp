#include "paretopath/search/stats/check_timer.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace paretopath::inline search {
namespace {

constexpr int kWindow = 7;  // odd, so that windows drift across the steps of a loop
constexpr double kSpacing = 150;
constexpr double kMostLostInReadings = 2, kMostLostShare = 0.9;
constexpr double kLeastLap = 1e-10;  // the clock may be too coarse to see a check

double seconds_of_a_reading() {
    static const double kSeconds = [] {
        constexpr int kRounds = 4, kReadings = 32;
        double least = HUGE_VAL;
        for (int round = 0; round < kRounds; ++round) {
            const Clock::time_point start = Clock::now();
            double seconds = 0;
            for (int i = 0; i < kReadings; ++i) seconds = seconds_since(start);
            least = std::min(least, seconds / kReadings);
        }
        return least;
    }();
    return kSeconds;
}

}  // namespace

void CheckTimer::reset(bool on) {
    *this = {};
    on_ = on;
    if (!on) return;
    seconds_of_a_reading();
    countdown_ = 0;
    weight_ = kWindow;
}

void CheckTimer::resume() {
    if (on_) last_ = resumed_ = Clock::now();
}

void CheckTimer::pause() {
    if (!on_) return;
    if (left_ > 0) outside_ += lap();
    running_ += seconds_since(resumed_);
}

double CheckTimer::share() const {
    if (inside_ == 0) return 0;
    // The clock also keeps the CPU from overlapping one step with the next. A greater excess is chance.
    const double laps = checks_ * kWindow;
    const double most =
        std::min(kMostLostInReadings * seconds_of_a_reading() * laps, kMostLostShare * std::min(inside_, outside_));
    const double lost = std::clamp((inside_ + outside_ - period_ * laps) / 2, 0.0, most);
    return (inside_ - lost) / (inside_ + outside_ - 2 * lost);
}

double CheckTimer::lap() {
    const Clock::time_point before = last_;
    last_ = Clock::now();
    return weight_ *
           std::max(kLeastLap, std::chrono::duration<double>(last_ - before).count() - seconds_of_a_reading());
}

void CheckTimer::enter() {
    if (left_ == 0) {
        left_ = kWindow + 1;
        last_ = Clock::now();
        return;
    }
    outside_ += lap();
    --left_;
    if (left_ > 1) return;
    left_ = 0;
    checks_ += weight_;
    period_ = (running_ + std::chrono::duration<double>(last_ - resumed_).count()) / checks_;
    weight_ = kWindow + 1 + std::floor(kSpacing * 2 * kWindow * seconds_of_a_reading() / std::max(period_, kLeastLap));
    countdown_ = static_cast<std::int64_t>(weight_) - kWindow - 1;
}

void CheckTimer::leave() {
    if (left_ > 0) inside_ += lap();
}

}  // namespace paretopath::inline search
