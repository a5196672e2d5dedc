// Decides which strip of a search (strip_layout.h) may go forward, and how far.
//
// Method     This is conservative parallel simulation, with keys for time. A strip's clock is the key up to which it
//            has worked. A label that a feeder has yet to send has a key of at least clock + lookahead, so a strip may
//            work on every key below min(clock + lookahead) over its feeders. Every cycle of feeders has a positive
//            lookahead, so some strip can always move. The one that is furthest behind goes first.
// Invariant  A strip has closed or dropped all its labels with keys below its clock, and has sent their successors. No
//            clock is behind that of the last strip, which has the targets. So no label is left whose key is below a
//            solution's, and a solution may prune in every strip as soon as it is known.
// Threads    Only the worker that holds a strip writes to it, but for the hint `last_waited_for`. A clock is stored
//            with release after the mail is sent, and loaded with acquire before the mail is fetched. `held` hands the
//            rest over in the same way.
// Source     Chandy and Misra, "Distributed simulation" (IEEE Trans. Software Engineering 5, 1979).
#pragma once

#include <atomic>

#include "paretopath/pareto/forward/parallel/strip_layout.h"
#include "paretopath/tasks/pipeline.h"

namespace paretopath::pareto {

class StripClocks {
public:
    // Sets every clock to `key`.
    void start(const StripLayout& layout, Cost key, std::size_t workers);

    // Gives the worker a strip that can go forward and that nobody holds, if there is one.
    std::optional<std::size_t> claim(std::size_t worker);
    // The key below which the strip may work: no label that it has yet to be sent has a lower one.
    Cost safe_below(std::size_t strip) const;
    // Moves the strip's clock, and lets go of the strip.
    void release(std::size_t strip, Cost clock);

    // The least clock. All work on lower keys is done, in every strip.
    Cost least() const { return strips_.back().clock.load(std::memory_order_acquire); }
    // For the record of tasks: the feeders' steps that this step had to wait for.
    std::vector<Pipeline::StepId> needed_by(Pipeline::StepId step) const;

private:
    // Every claim scans all strips, so this is kept small.
    struct Strip {
        std::atomic<Cost> clock;
        std::atomic<bool> held;
        std::atomic<StripId> last_waited_for;  // a hint: which of its feeders to ask first
    };

    Cost limit_from(const Feeder& feeder) const;
    bool may_advance_to(std::size_t strip, Cost key);
    std::optional<std::size_t> furthest_behind(std::size_t worker, Cost least_step);

    const StripLayout* layout_ = nullptr;
    std::vector<Strip> strips_;
    std::vector<Costs> histories_;  // each strip's clock after each of its steps, while tasks are being recorded
    Cost first_key_ = 0;
    std::size_t workers_ = 0;
};

}  // namespace paretopath::pareto
