#include "paretopath/pareto/forward/parallel/strip_clocks.h"

#include "paretopath/tasks/task_graph.h"

namespace paretopath::pareto {
namespace {

// A worker's own share of the strips counts as so many lookaheads further behind, which keeps those strips in its
// cache.
constexpr double kLookaheadsOfHeadStart = 2;
// A strip that cannot make a good step is taken only if no other can.
constexpr Cost kGoodStepsInALookahead = 2;

}  // namespace

void StripClocks::start(const StripLayout& layout, Cost key, std::size_t workers) {
    layout_ = &layout;
    first_key_ = key;
    workers_ = workers;
    strips_ = std::vector<Strip>(layout.feeders().size());
    for (Strip& strip : strips_) strip.clock = key;
    histories_.assign(Strand::current() != nullptr ? strips_.size() : 0, {});
}

Cost StripClocks::limit_from(const Feeder& feeder) const {
    const Cost clock = strips_[feeder.strip].clock.load(std::memory_order_acquire);
    return clock + std::min(feeder.lookahead, kInfinite - clock);
}

Cost StripClocks::safe_below(std::size_t strip) const {
    Cost limit = kInfinite;
    for (const Feeder& feeder : layout_->feeders()[strip]) limit = std::min(limit, limit_from(feeder));
    return limit;
}

bool StripClocks::may_advance_to(std::size_t strip, Cost key) {
    const std::vector<Feeder>& feeders = layout_->feeders()[strip];
    const auto holds_back = [&](const Feeder& feeder) { return limit_from(feeder) < key; };
    std::atomic<StripId>& hint = strips_[strip].last_waited_for;
    if (holds_back(feeders[hint.load(std::memory_order_relaxed)])) return false;
    const auto slow = std::ranges::find_if(feeders, holds_back);
    if (slow != feeders.end()) hint.store(static_cast<StripId>(slow - feeders.begin()), std::memory_order_relaxed);
    return slow == feeders.end();
}

// Finds the strip with the least clock among those that nobody holds and that may advance by `least_step`.
std::optional<std::size_t> StripClocks::furthest_behind(std::size_t worker, Cost least_step) {
    const double head_start = kLookaheadsOfHeadStart * static_cast<double>(layout_->threshold());
    const std::size_t first_own = strips_.size() * worker / workers_;
    const std::size_t end_of_own = strips_.size() * (worker + 1) / workers_;
    std::optional<std::size_t> best;
    double least_rank = HUGE_VAL;
    const auto scan = [&](std::size_t first, std::size_t end, double bonus) {
        for (std::size_t after = end; after > first; --after) {
            const std::size_t strip = after - 1;
            const Cost clock = strips_[strip].clock.load(std::memory_order_relaxed);
            const double rank = static_cast<double>(clock) - bonus;
            if (rank >= least_rank || strips_[strip].held.load(std::memory_order_relaxed)) continue;
            if (!may_advance_to(strip, clock + least_step)) continue;
            best = strip;
            least_rank = rank;
        }
    };
    scan(first_own, end_of_own, head_start);
    if (least_rank <= static_cast<double>(least())) return best;  // no other can beat it
    scan(end_of_own, strips_.size(), 0);
    scan(0, first_own, 0);
    return best;
}

std::optional<std::size_t> StripClocks::claim(std::size_t worker) {
    const Cost good_step = layout_->threshold() / kGoodStepsInALookahead;
    while (true) {
        std::optional<std::size_t> best = good_step > 1 ? furthest_behind(worker, good_step) : std::nullopt;
        if (!best) best = furthest_behind(worker, 1);
        if (!best) return std::nullopt;
        const bool another_was_first = strips_[*best].held.exchange(true, std::memory_order_acquire);
        if (!another_was_first) return best;
    }
}

void StripClocks::release(std::size_t strip, Cost clock) {
    if (!histories_.empty()) histories_[strip].push_back(clock);
    strips_[strip].clock.store(clock, std::memory_order_release);
    strips_[strip].held.store(false, std::memory_order_release);
}

std::vector<Pipeline::StepId> StripClocks::needed_by(Pipeline::StepId step) const {
    const Cost reached = histories_[step.part][step.number];
    const Cost before = step.number > 0 ? histories_[step.part][step.number - 1] : first_key_;
    std::vector<Pipeline::StepId> needed;
    for (const Feeder& feeder : layout_->feeders()[step.part]) {
        if (reached - first_key_ <= feeder.lookahead) continue;
        const Costs& history = histories_[feeder.strip];
        const auto enough = std::ranges::lower_bound(history, reached - feeder.lookahead);
        // A wait that the strip's previous step had already made needs no record.
        const bool implied = enough != history.begin() && before > enough[-1] + feeder.lookahead;
        if (enough != history.end() && !implied)
            needed.push_back({feeder.strip, static_cast<std::size_t>(enough - history.begin())});
    }
    return needed;
}

}  // namespace paretopath::pareto
