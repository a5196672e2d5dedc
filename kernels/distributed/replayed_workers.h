// Workers that take recorded times in place of computing. Both simulations use them.
#pragma once

#include <cmath>
#include <numeric>
#include <queue>
#include <span>

#include "kernels/distributed/schedule.h"

namespace paretopath::cluster {

class ReplayedWorkers {
public:
    ReplayedWorkers(std::span<const double> times, int workers) : times_(times), backlog_(workers), idle_(workers) {}

    void add(const Grant& grant, double now) {
        backlog_.add(grant);
        start_batches(now);
    }
    // Infinite if none is at work.
    double next_end() const { return running_.empty() ? HUGE_VAL : running_.top().end; }
    void run_until(double time) {
        while (next_end() <= time) {
            last_end_ = running_.top().end;
            tally_ += running_.top().tally;
            running_.pop();
            backlog_.finish();
            ++idle_;
            start_batches(last_end_);
        }
    }

    Backlog& backlog() { return backlog_; }
    const Tally& tally() const { return tally_; }
    bool ended() const { return backlog_.exhausted() && running_.empty(); }
    double last_end() const { return last_end_; }

private:
    struct Batch {
        double end;
        Tally tally;

        bool operator<(const Batch& other) const { return end > other.end; }
    };

    void start_batches(double now) {
        for (Range batch; idle_ > 0 && !(batch = backlog_.take()).empty(); --idle_) {
            const auto times = times_.subspan(batch.begin, batch.size());
            const double seconds = std::accumulate(times.begin(), times.end(), 0.0);
            running_.push({now + seconds, {batch.size(), seconds}});
        }
    }

    std::span<const double> times_;
    Backlog backlog_;
    int idle_;
    std::priority_queue<Batch> running_;
    Tally tally_;
    double last_end_ = 0;
};

}  // namespace paretopath::cluster
