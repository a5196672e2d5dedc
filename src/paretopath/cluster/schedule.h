// Who answers which query. The sweep and the projection both run this code; it knows neither MPI nor threads.
//
// Problem    Share tasks of unknown and uneven length among ranks, so that all end together, with few messages.
// Method     Guided self-scheduling. Each rank starts on a chunk that needs no message. Later chunks come from rank 0,
//            the coordinator, and shrink with the work that is left. A rank asks while it still holds enough tasks to
//            last until the answer comes. If one task outlasts that wait, it asks only when a thread is free, so that
//            no task is stuck behind a slow one.
// Invariant  Chunks are consecutive ranges, so each task is handed out exactly once.
// Cost       O(R log T) requests for T tasks on R ranks. A chunk lasts at least as long as the coordinator needs to
//            serve every rank once, so requests do not pile up.
// Source     Polychronopoulos and Kuck, "Guided self-scheduling", IEEE Transactions on Computers C-36 (1987).
#pragma once

#include <cassert>
#include <deque>

#include "paretopath/cluster/ranges.h"

namespace paretopath::cluster {

inline constexpr double kServiceSeconds = 2e-6;  // the coordinator's time for one request; assumed, not measured
inline constexpr double kFastestPoll = 100e-6;   // seconds between two looks for a message, at the least

struct Grant {
    Range tasks;              // empty if there are no more
    std::uint64_t ahead = 0;  // the rank asks again when no more than this many tasks wait there
};

// The coordinator's side: cuts the tasks into chunks.
class Dispatcher {
public:
    Dispatcher(std::uint64_t tasks, int ranks, int threads);

    // Every rank can work out its own first chunk.
    Grant first(int rank) const;
    Grant next();
    // Reports finished tasks and the time that they took, from which the pace is estimated.
    void observe(std::uint64_t tasks, double seconds);

    std::uint64_t observed() const { return observed_; }
    // How long the coordinator may sleep; it shares its CPUs with threads that compute.
    double poll_seconds() const;

private:
    std::uint64_t tasks_, ranks_, threads_, first_size_, next_;
    std::uint64_t observed_ = 0;
    double observed_seconds_ = 0;
};

// The tasks that one rank holds.
class Backlog {
public:
    explicit Backlog(int threads) : threads_(static_cast<std::uint64_t>(threads)) {}

    void add(const Grant& grant);
    // A few tasks for one thread, which calls finish() after them; empty if none waits.
    Range take();
    void finish() {
        assert(busy_ > 0);
        --busy_;
    }

    // Whether it is time to ask for another chunk.
    bool hungry() const { return !asked_ && !closed_ && waiting_ + busy_ < threads_ + ahead_; }
    void ask() { asked_ = true; }
    bool asked() const { return asked_; }
    bool exhausted() const { return closed_ && waiting_ == 0; }

private:
    std::uint64_t threads_, busy_ = 0, waiting_ = 0, ahead_ = 0;
    std::deque<Range> chunks_;
    bool asked_ = false, closed_ = false;
};

}  // namespace paretopath::cluster
