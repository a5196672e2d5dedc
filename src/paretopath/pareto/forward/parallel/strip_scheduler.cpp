#include "paretopath/pareto/forward/parallel/strip_scheduler.h"

#include <cassert>

namespace paretopath::pareto {
namespace {

// About half of the strips wait at any time. More of them mean more mail, and fewer labels of one key in each.
constexpr std::size_t kStripsForEachWorker = 4;
constexpr std::size_t kMostWorkers = StripLayout::kMostStrips / kStripsForEachWorker;
constexpr std::size_t kStepsInAGrain = 8;
// A cut scans the arcs of the region that the bounds have reached. For it to pay, the search must have cost one grain
// of the task pool for so many of those arcs. A later cut is cheaper if the bounds have not changed.
constexpr std::size_t kArcsForAGrain = 2'500, kArcsForAGrainLater = 40'000;
constexpr Effort kGrowthBetweenCuts = 6;
// Steps of less than this part of a grain cost more than they do. It happens where keys lie many lookaheads apart.
constexpr std::size_t kTinyStepsInAGrain = 1024;
constexpr std::size_t kStepsOfAStripToJudgeBy = 256;

}  // namespace

void StripScheduler::begin(const ForwardTask& task, const LowerBounds& bounds, TaskPool& pool) {
    task_ = &task;
    bounds_ = &bounds;
    pool_ = &pool;
    key_ = 0;
    strips_ = 1;
    serial_until_ = 0;
    // A bottleneck as the lead gives no lookahead, and a trace must have the checks in their serial order.
    can_split_ = pool.threads() > 1 && !task.network->is_bottleneck(task.lead) && task.trace == nullptr;
    if (!work_is_for_.same_start(bounds.version())) forget_work();
    work_is_for_ = bounds.version();
}

Effort StripScheduler::effort_of_a_step() const { return pool_->grain() / kStepsInAGrain; }

bool StripScheduler::worth_splitting() const {
    if (!can_split_ || pool_->spare() == 0 || monitor_.effort() < serial_until_) return false;
    const std::size_t arcs_for_a_grain = layout_.is_ordered_for(*bounds_) ? kArcsForAGrainLater : kArcsForAGrain;
    const std::size_t grains = 1 + StripLayout::region_arcs(*task_, *bounds_) / arcs_for_a_grain;
    // A search that keeps the bounds of the last, such as the next round of zones, is expected to take twice as long.
    return std::max(recurring_effort(), 2 * last_recurring_effort_) >= grains * pool_->grain();
}

// The effort so far, as a forecast of the effort to come. A node's first visit is a one-off cost, so it is left out.
// In a round of zones, each criterion past the second doubles the time that the sieve takes for a label.
Effort StripScheduler::recurring_effort() const {
    const std::uint32_t doublings = task_->round.sieve != nullptr ? task_->objectives - 2 : 0;
    return (monitor_.effort() - effort_of_first_visits()) << doublings;
}

Cost StripScheduler::take_over(Cost key, Counters& counters) {
    key_ = key;
    do {
        const std::size_t took_part = cut_and_run();
        counters.search_threads = std::max(counters.search_threads, took_part);
    } while (!monitor_.ended() && worth_splitting());
    if (!monitor_.ended() && strips_ > 1) deal_out(nullptr, 1);
    return key_;
}

// Cuts the nodes into strips, and runs those until the search ends or another cut is due. It takes two workers, and
// more as far as each strip still gets a grain of the known work. Returns the number of workers that took part.
std::size_t StripScheduler::cut_and_run() {
    learn_work();
    assert(work_known_ > 0);  // or a cut into one strip would be tried again for ever
    threads_at_cut_ = pool_->spare() + 1;
    if (threads_at_cut_ == 1) return 1;  // another query has just taken the spare threads
    const std::size_t workers_worth_having =
        std::clamp<std::size_t>(work_known_ / pool_->grain() / kStripsForEachWorker, 2, kMostWorkers);
    workers_ = std::min(threads_at_cut_, workers_worth_having);
    layout_.cut(*task_, *bounds_, work_, kStripsForEachWorker * workers_, *pool_);
    const std::size_t strips = layout_.feeders().size();
    effort_at_cut_ = monitor_.effort();
    if (strips == 1) {
        serial_until_ = 2 * work_known_;
        return 1;
    }
    deal_out(layout_.strip_of_nodes(), strips);
    if (monitor_.ended()) return 1;
    step_results_.resize(strips_);
    clocks_.start(layout_, key_, std::min(workers_, pool_->cpus()));
    cut_is_due_ = false;
    steps_ = 0;
    const std::size_t took_part = pool_->run(*this, workers_);
    key_ = clocks_.least();
    if (steps_are_tiny(steps_)) serial_until_ = 2 * std::max(monitor_.effort(), work_known_);
    return took_part;
}

// Labels are tested when they come out of the mail, so dealing may drop the last ones, and finish the search.
void StripScheduler::deal_out(const StripId* strip_of, std::size_t strips) {
    strips_ = strips;
    const Dealt dealt = deal(strip_of, strips, workers_);
    key_ = dealt.least_key;
    pending_ = dealt.pending;
    if (dealt.pending == 0) monitor_.end_with(Ending::finished);
}

void StripScheduler::step(std::size_t strip, std::size_t worker) {
    step_results_[strip] = search_strip(strip, worker, clocks_.safe_below(strip));
}

// The order matters. The mail is counted before it is sent, so that its receiver cannot take the count to zero too
// early. It is sent before the clock moves, so that whoever sees the new clock finds the mail.
void StripScheduler::publish(std::size_t strip, std::size_t worker) {
    const auto [clock, pending_change] = step_results_[strip];
    const std::ptrdiff_t pending = pending_.fetch_add(pending_change, std::memory_order_relaxed) + pending_change;
    if (pending == 0) monitor_.end_with(Ending::finished);
    send_results(worker);
    clocks_.release(strip, clock);

    const std::size_t steps = steps_.fetch_add(1, std::memory_order_relaxed);
    const bool outgrown = monitor_.effort() / kGrowthBetweenCuts > work_known_;
    const bool more_threads = workers_ == threads_at_cut_ && pool_->spare() >= 2 * workers_;
    if (outgrown || more_threads || steps_are_tiny(steps)) cut_is_due_.store(true, std::memory_order_relaxed);
}

bool StripScheduler::steps_are_tiny(std::size_t steps) const {
    return steps > kStepsOfAStripToJudgeBy * strips_ &&
           (monitor_.effort() - effort_at_cut_) / steps <= pool_->grain() / kTinyStepsInAGrain;
}

void StripScheduler::remember_work() {
    const bool predicts_a_cut = can_split_ && 2 * recurring_effort() >= pool_->grain();
    if (predicts_a_cut) learn_work();
    last_recurring_effort_ = predicts_a_cut ? recurring_effort() : 0;
}

void StripScheduler::forget_work() {
    work_.clear();
    work_known_ = last_recurring_effort_ = 0;
}

// Replaces the known work with this search's, if this one has been longer.
void StripScheduler::learn_work() {
    if (monitor_.effort() <= work_known_) return;
    forget_work();  // so that a failed allocation leaves nothing half known
    list_work(work_);
    work_known_ = monitor_.effort();
}

}  // namespace paretopath::pareto
