// Who answers which query. The sweep and the projection both run this code; it knows neither MPI nor threads.
//
// Method  Guided self-scheduling. Each rank starts on a chunk that needs no message. Later chunks come from rank 0
//         and shrink with the work that is left. A rank asks early enough for the answer to arrive before it runs
//         dry, and a chunk lasts at least that long. That lead grows with the number of ranks, which bounds the
//         coordinator's load; it is zero queries when a query takes longer, so nothing waits behind a slow one.
// Source  Polychronopoulos and Kuck, "Guided self-scheduling", IEEE Transactions on Computers C-36 (1987).
#pragma once

#include <deque>

#include "paretopath/cluster/ranges.h"

namespace paretopath::cluster {

// What one request is taken to cost the coordinator, and how often a rank that waits for an answer looks for it.
inline constexpr double kServiceSeconds = 2e-6;
inline constexpr double kFastestPoll = 100e-6;

struct Grant {
    Range tasks;              // empty if there are no more
    std::uint64_t ahead = 0;  // ask again when no more than this many wait
};

class Dispatcher {
public:
    Dispatcher(std::uint64_t tasks, int ranks, int threads);

    Grant first(int rank) const;
    Grant next();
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
    void finish() { --busy_; }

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
