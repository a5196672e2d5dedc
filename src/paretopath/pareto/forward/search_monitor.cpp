#include "paretopath/pareto/forward/search_monitor.h"

namespace paretopath::pareto {
namespace {

constexpr Effort kEffortBetweenLooks = 4096;

}  // namespace

void SearchMonitor::start(Effort effort_limit, Budget& budget, std::size_t bytes_held) {
    effort_limit_ = effort_limit;
    budget_.emplace(budget, bytes_held);
    ended_ = false;
    effort_ = 0;
}

void SearchMonitor::end_with(Ending ending) {
    const bool had_ended = ended_.exchange(true, std::memory_order_relaxed);
    if (!had_ended) ending_ = ending;
}

void EffortMeter::start(SearchMonitor& monitor) {
    monitor_ = &monitor;
    budget_.emplace(*monitor.budget_);
    effort_ = reported_ = 0;
    next_check_ = std::min(kEffortBetweenLooks, monitor.effort_limit_);
}

Effort EffortMeter::report() {
    const Effort more = effort_ - reported_;
    reported_ = effort_;
    return monitor_->effort_.fetch_add(more, std::memory_order_relaxed) + more;
}

void EffortMeter::check(const Usage& usage) {
    const Effort total = report();
    const Effort left = monitor_->effort_limit_ - std::min(monitor_->effort_limit_, total);
    next_check_ = effort_ + std::min(kEffortBetweenLooks, left);
    if (budget_->exhausted(usage)) monitor_->end_with(Ending::out_of_budget);
    if (left == 0) monitor_->end_with(Ending::out_of_effort);
}

}  // namespace paretopath::pareto
