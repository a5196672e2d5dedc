#include "paretopath/pareto/forward/parallel/strip_scheduler.h"

#include <cassert>

namespace paretopath::pareto {
namespace {

constexpr Effort kEffortBetweenLooks = 4096;
// About half of the strips wait at any time. More of them mean more mail, and fewer labels of one key in each.
constexpr std::size_t kStripsForEachWorker = 4;
constexpr std::size_t kMostWorkers = StripLayout::kMostStrips / kStripsForEachWorker;
constexpr std::size_t kStepsInAGrain = 8;
// A search must have cost a grain for so many arcs of the region, or the first cut would take longer than it saves.
// A later cut under the same bounds is cheaper.
constexpr std::size_t kArcsForAGrain = 2'500, kArcsForAGrainLater = 40'000;
constexpr Effort kGrowthBetweenCuts = 6;
// Steps of less than this part of a grain cost more than they do. It happens where keys lie many lookaheads apart.
constexpr std::size_t kTinyStepsInAGrain = 1024;
constexpr std::size_t kStepsOfAStripToJudgeBy = 256;

}  // namespace

void StripSearch::end_with(Ending ending) {
    if (!ended_.exchange(true, std::memory_order_relaxed)) ending_ = ending;
}

Effort StripSearch::tell_effort(Tally& tally) {
    const Effort more = tally.effort - std::exchange(tally.effort_told, tally.effort);
    return effort_.fetch_add(more, std::memory_order_relaxed) + more;
}

// Before the mail is sent, so that its receiver cannot take the count to zero.
void StripSearch::tell_labels(Tally& tally) {
    const std::ptrdiff_t more = std::exchange(tally.queued, 0);
    if (waiting_.fetch_add(more, std::memory_order_relaxed) + more == 0) end_with(Ending::finished);
}

bool StripSearch::check(Tally& tally, const Usage& usage) {
    const Effort effort = tell_effort(tally);
    const Effort left = task_->effort_limit - std::min(task_->effort_limit, effort);
    tally.next_check = tally.effort + std::min(kEffortBetweenLooks, left);
    if (budget_->exhausted(std::exchange(tally.usage_told, usage), usage)) end_with(Ending::out_of_budget);
    if (tally.overflow) end_with(Ending::overflow);
    if (left == 0) end_with(Ending::out_of_effort);
    return ended();
}

void StripSearch::step(std::size_t strip, std::size_t worker) {
    next_clocks_[strip] =
        settle({strip, worker, clocks_.safe_below(strip), pool_->grain() / kStepsInAGrain, strip + 1 == strips_});
}

void StripSearch::publish(std::size_t strip, std::size_t worker) {
    Tally& tally = tally_of(worker);
    tell_labels(tally);
    send_mail(worker);
    clocks_.release(strip, next_clocks_[strip]);
    const Effort effort = tell_effort(tally);
    const std::size_t steps = steps_.fetch_add(1, std::memory_order_relaxed);
    const bool more_threads = workers_ == threads_at_cut_ && pool_->spare() >= 2 * workers_;
    if (effort / kGrowthBetweenCuts > work_known_ || more_threads || crawls(steps, effort))
        cut_is_due_.store(true, std::memory_order_relaxed);
}

bool StripSearch::crawls(std::size_t steps, Effort effort) const {
    return steps > kStepsOfAStripToJudgeBy * strips_ &&
           (effort - cut_at_) / steps <= pool_->grain() / kTinyStepsInAGrain;
}

bool StripSearch::worth_cutting() {
    if (pool_->spare() == 0 || effort_ < alone_until_) return false;
    const std::size_t grains = 1 + StripLayout::region_arcs(*task_, *bounds_) /
                                       (layout_.is_ordered_for(*bounds_) ? kArcsForAGrainLater : kArcsForAGrain);
    // A search under the same bounds as the last is expected to be longer.
    return std::max(work_on_labels(), 2 * last_work_) >= grains * pool_->grain();
}

// First visits do not tell of more to come, and each further criterion doubles the time that a label takes in the
// sieve.
Effort StripSearch::work_on_labels() {
    const std::uint32_t doublings = task_->sieve != nullptr ? task_->objectives - 2 : 0;
    return (effort_ - tally_of(0).effort_of_first_visits) << doublings;
}

void StripSearch::forget_work() {
    work_.clear();
    work_known_ = last_work_ = 0;
}

void StripSearch::learn_work() {
    if (effort_ <= work_known_) return;
    forget_work();  // so that a failed allocation leaves nothing half known
    list_work(work_);
    work_known_ = effort_;
}

// False if that leaves no label: those in the mail had not been tested.
bool StripSearch::deal_out(const StripId* strip_of, std::size_t strips) {
    key_ = deal(strip_of, strips_ = strips, workers_);
    tell_labels(tally_of(0));
    return !ended();
}

void StripSearch::go_alone() {
    if (strips_ > 1 && !deal_out(nullptr, 1)) return;
    key_ = settle({0, 0, kInfinite, pool_->grain() / kStepsInAGrain, true});
    tell_effort(tally_of(0));
    tell_labels(tally_of(0));
}

// Each strip is to have a grain of the known work. Returns the number of workers that took part.
std::size_t StripSearch::go_together() {
    learn_work();
    assert(work_known_ > 0);  // or a cut into one strip would be tried again for ever
    threads_at_cut_ = pool_->spare() + 1;
    if (threads_at_cut_ == 1) return 1;  // another query has taken them
    const std::size_t worth =
        std::clamp<std::size_t>(work_known_ / pool_->grain() / kStripsForEachWorker, 2, kMostWorkers);
    workers_ = std::min(threads_at_cut_, worth);
    layout_.cut(*task_, *bounds_, work_, kStripsForEachWorker * workers_, *pool_);
    const std::size_t strips = layout_.feeders().size();
    cut_at_ = effort_;
    if (strips == 1) {
        alone_until_ = 2 * work_known_;
        return 1;
    }
    if (!deal_out(layout_.strip_of_nodes(), strips)) return 1;
    next_clocks_.resize(strips_);
    clocks_.start(layout_, key_, std::min(workers_, pool_->cpus()));
    cut_is_due_ = false;
    steps_ = 0;
    const std::size_t took_part = pool_->run(*this, workers_);
    key_ = clocks_.least();
    if (crawls(steps_, effort_)) alone_until_ = 2 * std::max<Effort>(effort_, work_known_);
    return took_part;
}

SearchResult StripSearch::search(const SearchTask& task, const LowerBounds& bounds, TaskPool& pool, Budget& budget,
                                 Counters& counters) {
    task_ = &task;
    bounds_ = &bounds;
    pool_ = &pool;
    budget_.emplace(budget, task.bytes_held + bounds.bytes());
    if (!work_is_for_.same_start(bounds.version())) forget_work();
    work_is_for_ = bounds.version();
    // A bottleneck gains nothing along an arc, and a trace is of checks in their order.
    const bool can_be_cut = pool.threads() > 1 && !task.network->is_bottleneck(task.lead) && task.trace == nullptr;
    alone_until_ = can_be_cut ? 0 : kInfinite;
    key_ = effort_ = waiting_ = 0;
    strips_ = 1;
    ended_ = false;
    tally_of(0).next_check = std::min(kEffortBetweenLooks, task.effort_limit);
    try {
        for (tell_labels(tally_of(0)); !ended();) {
            if (worth_cutting()) {
                counters.search_threads = std::max(counters.search_threads, go_together());
            } else {
                go_alone();
            }
        }
        // The next search under these bounds may be cut before it has any work of its own to be cut by. So a search
        // that is long enough to cause that must leave the list of its work behind.
        const bool predicts_a_cut = can_be_cut && 2 * work_on_labels() >= pool.grain();
        if (predicts_a_cut) learn_work();
        last_work_ = predicts_a_cut ? work_on_labels() : 0;
    } catch (const std::bad_alloc&) {
        budget.run_out_of_memory();
        end_with(Ending::out_of_budget);
    }
    return {ending_, effort_, key_};
}

}  // namespace paretopath::pareto
