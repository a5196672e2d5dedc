// Progress on standard error: a bar on a terminal, and now and then a plain line in a log.
#pragma once

#include "paretopath/sweep/sweep.h"

namespace paretopath::cli {

class ProgressDisplay {
public:
    ProgressDisplay();
    ProgressDisplay(const ProgressDisplay&) = delete;
    ProgressDisplay& operator=(const ProgressDisplay&) = delete;
    ~ProgressDisplay() { clear(); }

    void show(const sweep::SweepProgress& progress);
    // Erases the bar, so that a message can be printed.
    void clear();

private:
    bool terminal_, bar_shown_ = false;
    Clock::time_point start_ = Clock::now();
    double next_line_ = 1;
};

}  // namespace paretopath::cli
