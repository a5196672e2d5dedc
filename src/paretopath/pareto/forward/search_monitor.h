// Watches a forward search's effort and budget, and holds the reason why the search ended.
#pragma once

#include <optional>

#include "paretopath/pareto/task.h"
#include "paretopath/search/shared_budget.h"

namespace paretopath::pareto {

// All threads of a search share one monitor. Each counts its own work in an EffortMeter.
class SearchMonitor {
public:
    // Prepares for a search, beside which the query holds `bytes_held`.
    void start(Effort effort_limit, Budget& budget, std::size_t bytes_held);

    // Ends the search on all threads. Of several calls, the first gives the reason.
    void end_with(Ending ending);
    bool ended() const { return ended_.load(std::memory_order_relaxed); }
    // The reason, which may be read once the search's other threads have been joined.
    Ending ending() const { return ending_; }
    // The effort that all meters have reported.
    Effort effort() const { return effort_.load(std::memory_order_relaxed); }

private:
    friend class EffortMeter;

    Effort effort_limit_ = 0;
    std::optional<SharedBudget> budget_;
    Ending ending_ = Ending::finished;
    alignas(64) std::atomic<bool> ended_ = false;
    alignas(64) std::atomic<Effort> effort_ = 0;
};

// Counts one thread's effort, and checks it against the monitor's limits every few thousand units.
class EffortMeter {
public:
    void start(SearchMonitor& monitor);

    void add(Effort effort) { effort_ += effort; }
    Effort effort() const { return effort_; }
    // Adds the effort since the last report to the monitor's total, and returns that total.
    Effort report();

    // Whether the search has ended. If a check is due, this calls usage() for what the thread holds, and ends the
    // search if it has met a limit.
    template <class UsageOf>
    bool must_stop(const UsageOf& usage) {
        if (effort_ >= next_check_) check(usage());
        return monitor_->ended();
    }

private:
    void check(const Usage& usage);

    SearchMonitor* monitor_ = nullptr;
    std::optional<Budget> budget_;  // this thread's part of the query's
    Effort effort_ = 0, reported_ = 0, next_check_ = 0;
};

}  // namespace paretopath::pareto
