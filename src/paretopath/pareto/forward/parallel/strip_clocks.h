// Which strip of a search (strip_layout.h) may go forward, and how far.
//
// Method     Labels must be in order only at each node. So each strip has a queue and a clock of its own, and may
//            settle every key below the least of a feeder's clock plus its lookahead. Every cycle of strips has some
//            lookahead, so one can always move. The one that is furthest behind goes first.
// Invariant  A strip has settled all its labels below its clock, and has sent what they led to. No clock is behind the
//            last strip's. So no label is left whose key is below a solution's, and a solution may prune everywhere as
//            soon as it is known.
// Threads    Only the worker that holds a strip writes to it. A clock is stored with release after the mail is sent,
//            and loaded with acquire before the mail is fetched. `held` hands the rest over in the same way.
// Source     Chandy and Misra, "Distributed simulation" (IEEE Trans. Software Engineering 5, 1979).
#pragma once

#include <atomic>

#include "paretopath/pareto/forward/parallel/strip_layout.h"
#include "paretopath/tasks/pipeline.h"

namespace paretopath::pareto {

class StripClocks {
public:
    void start(const StripLayout& layout, Cost key, std::size_t workers);

    std::optional<std::size_t> claim(std::size_t worker);
    // No label that the strip has yet to be sent has a lower key.
    Cost safe_below(std::size_t strip) const;
    void release(std::size_t strip, Cost clock);

    // Every key below this is settled everywhere.
    Cost least() const { return strips_.back().clock.load(std::memory_order_acquire); }
    std::vector<Pipeline::Step> needed_by(Pipeline::Step step) const;

private:
    // Workers scan them all, so they are small.
    struct Strip {
        std::atomic<Cost> clock;
        std::atomic<bool> held;
        std::atomic<StripId> last_waited_for;  // a hint: which of its feeders to ask first
    };

    Cost limit_from(const Feeder& feeder) const;
    bool may_reach(std::size_t strip, Cost key);
    std::optional<std::size_t> furthest_behind(std::size_t worker, Cost least_step);

    const StripLayout* layout_ = nullptr;
    std::vector<Strip> strips_;
    std::vector<Costs> histories_;  // each strip's clock after each of its steps, while tasks are being recorded
    Cost first_key_ = 0;
    std::size_t workers_ = 0;
};

}  // namespace paretopath::pareto
