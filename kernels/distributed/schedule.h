// Who answers which query. It knows neither MPI nor threads, so the sweep and its simulations all run this code.
//
// Problem    Share tasks of unknown and uneven length among ranks, so that all end together, with few messages.
// Method     Guided self-scheduling in two levels. Rank 0 gives each node a supply that shrinks with the work left, and
//            the node's leader cuts it into a chunk for each rank. Both ask while they still hold enough tasks to last
//            until the answer comes. If one task outlasts that wait, they ask only when a thread is free, so that no
//            task is stuck behind a slow one.
// Invariant  Supplies and chunks are disjoint ranges, so each task is handed out exactly once.
// Cost       O(N log T) requests to rank 0 for T tasks on N nodes, and O(R log T) to the leader of R ranks. A chunk
// lasts
//            at least as long as a round of requests, so these do not pile up.
// Source     Polychronopoulos and Kuck, "Guided self-scheduling", IEEE Transactions on Computers C-36 (1987).
#pragma once

#include <cassert>
#include <deque>

#include "kernels/distributed/ranges.h"

namespace paretopath::cluster {

inline constexpr double kServiceSeconds = 2e-6;  // the time to serve one request; assumed, not measured
// Seconds between two looks for a message. Those who serve share their CPUs with threads that compute.
inline constexpr double kFastestPoll = 100e-6, kSlowestPoll = 2e-3;

// Finished tasks, and the time that they took.
struct Tally {
    std::uint64_t tasks = 0;
    double seconds = 0;

    Tally& operator+=(const Tally& more) { return *this = {tasks + more.tasks, seconds + more.seconds}; }
};

struct Want {
    std::uint64_t ranks = 1, workers = 1;  // it speaks for so many ranks, each with so many workers
    std::uint64_t idle = 0;                // workers that have no task now
};

// For a rank.
struct Grant {
    Range tasks;              // empty if there are no more
    std::uint64_t ahead = 0;  // the rank asks again when no more than this many tasks wait there
};

// For a node.
struct Supply {
    Grant grant;
    bool last = false;
    std::uint64_t chunk = 1;  // for one rank
    std::uint64_t low = 0;    // the leader asks again when it has fewer than this
    double poll_seconds = kSlowestPoll;
};

// Rank 0's side.
class Dispatcher {
public:
    Dispatcher(std::uint64_t tasks, int ranks, int nodes)
        : tasks_(tasks), ranks_(static_cast<std::uint64_t>(ranks)), nodes_(nodes) {}

    Supply next(const Want& want);
    // The pace is estimated from these.
    void observe(const Tally& more) { observed_ += more; }

    std::uint64_t tasks() const { return tasks_; }
    std::uint64_t finished() const { return observed_.tasks; }

private:
    std::uint64_t tasks_, ranks_, next_ = 0;
    int nodes_;
    Tally observed_;
};

// Ranges of tasks, first in and first out.
class TaskQueue {
public:
    void add(Range tasks);
    // Up to so many, from one range.
    Range take(std::uint64_t most);
    std::uint64_t size() const { return size_; }

private:
    std::deque<Range> ranges_;
    std::uint64_t size_ = 0;
};

// The tasks that a node's leader holds.
class Stock {
public:
    void add(const Supply& supply);
    bool can_answer() const { return waiting_.size() > 0 || latest_.last; }
    Grant take(std::uint64_t idle, std::uint64_t ranks);

    bool should_ask(bool ranks_wait) const {
        return !asked_ && !latest_.last && (ranks_wait || waiting_.size() < latest_.low);
    }
    void ask() { asked_ = true; }
    bool asked() const { return asked_; }
    double poll_seconds() const { return latest_.poll_seconds; }

private:
    TaskQueue waiting_;
    Supply latest_;
    bool asked_ = false;
};

// The tasks that one rank holds.
class Backlog {
public:
    explicit Backlog(int workers) : workers_(static_cast<std::uint64_t>(workers)) {}

    void add(const Grant& grant);
    // A few tasks for one worker, which calls finish() after them; empty if none waits.
    Range take();
    void finish() {
        assert(busy_ > 0);
        --busy_;
    }

    // Whether it is time to ask for another chunk.
    bool hungry() const { return !asked_ && !closed_ && waiting_.size() + busy_ < workers_ + ahead_; }
    Want ask();
    bool exhausted() const { return closed_ && waiting_.size() == 0; }

private:
    std::uint64_t workers_, busy_ = 0, ahead_ = 0;
    TaskQueue waiting_;
    bool asked_ = false, closed_ = false;
};

}  // namespace paretopath::cluster
