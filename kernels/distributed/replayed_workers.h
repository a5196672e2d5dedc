// The workers of one simulated rank, which let recorded times pass in place of computing. Both projection.h and
// paretopath-simulate use them.
#pragma once

#include <cmath>
#include <numeric>
#include <queue>
#include <span>

#include "kernels/distributed/schedule.h"

namespace paretopath::kernels {

class ReplayedWorkers {
public:
    ReplayedWorkers(std::span<const double> times, int workers) : times_(times), queue_(workers), idle_(workers) {}

    // Queues a chunk, and lets idle workers start on it at the time `now`.
    void add(const TaskChunk& chunk, double now) {
        queue_.add(chunk);
        start_batches(now);
    }
    // Returns when the next batch ends, or infinity if no worker is busy.
    double next_end() const { return running_.empty() ? HUGE_VAL : running_.top().end; }
    // Ends all batches that are due by `time`. Each worker starts its next batch as soon as it is free.
    void run_until(double time) {
        while (next_end() <= time) {
            last_end_ = running_.top().end;
            work_done_ += running_.top().work_done;
            running_.pop();
            queue_.finish();
            ++idle_;
            start_batches(last_end_);
        }
    }

    RankQueue& queue() { return queue_; }
    const WorkDone& work_done() const { return work_done_; }
    bool ended() const { return queue_.exhausted() && running_.empty(); }
    double last_end() const { return last_end_; }

private:
    struct RunningBatch {
        double end;
        WorkDone work_done;

        bool operator<(const RunningBatch& other) const { return end > other.end; }
    };

    void start_batches(double now) {
        for (; idle_ > 0; --idle_) {
            const IndexRange batch = queue_.take();
            if (batch.empty()) return;
            const auto times = times_.subspan(batch.begin, batch.size());
            const double seconds = std::accumulate(times.begin(), times.end(), 0.0);
            running_.push({now + seconds, {batch.size(), seconds}});
        }
    }

    std::span<const double> times_;
    RankQueue queue_;
    int idle_;
    std::priority_queue<RunningBatch> running_;
    WorkDone work_done_;
    double last_end_ = 0;
};

}  // namespace paretopath::kernels
