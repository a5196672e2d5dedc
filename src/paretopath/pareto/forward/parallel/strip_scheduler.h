// Spreads one forward search over several threads. This file decides when and where; strip_search.h moves the labels.
//
// Method     Labels must be closed in order of their keys only at each node, not across nodes. So once the serial
//            search has proved long and threads are spare, the nodes are cut into a few strips for each thread
//            (strip_layout.h). Each strip has its own open list, and advances as far as its clock allows
//            (strip_clocks.h). A step is one call of the serial main loop on one strip. Labels for another strip's
//            nodes cross in its mailbox, and solutions go into a lock-free set that all threads read.
// Invariant  `pending_` is the number of strips whose open lists have labels, plus the batches in the mail. A step
//            changes it once, when it publishes: after its work, and before its mail can be received. So it is never
//            zero while a label exists anywhere.
// Stopping   The search has finished when `pending_` falls to zero, or by the rules of the serial search. The nodes
//            are cut anew when the search has outgrown the work that the last cut knew of, or more threads are free.
//            If splitting no longer pays, the labels go back to the serial search.
// New cuts   A new cut, or a return to the serial search, starts from the least key of all, although some strips had
//            run ahead. That is safe. A strip's clock promised that no label would ever come to its nodes with a lower
//            key, which is a fact about the labels and arcs, and not about the layout. So the order at each node holds.
#pragma once

#include "paretopath/pareto/forward/forward_task.h"
#include "paretopath/pareto/forward/parallel/strip_clocks.h"
#include "paretopath/pareto/forward/search_monitor.h"

namespace paretopath::pareto {

class StripScheduler : private Pipeline {
public:
    // Prepares for a search, which starts on one thread.
    void begin(const ForwardTask& task, const LowerBounds& bounds, TaskPool& pool);
    // How long a search goes on before it pauses, so that its strip, or the choice to split, can be looked at again.
    Effort effort_of_a_step() const;
    // Whether threads are spare, and the search is expected to last long enough to repay a cut.
    bool worth_splitting() const;
    // Takes the labels of the serial search, which has paused at `key`, and searches in strips until the search ends or
    // that no longer pays. In the second case the labels go back. Returns complete_below().
    Cost take_over(Cost key, Counters& counters);
    // Every label with a lower key has been closed or dropped.
    Cost complete_below() const { return key_; }
    // After a search: notes where its work lay, so that the next search can be cut at once, unless the bounds are
    // started anew.
    void remember_work();

protected:
    // `largest_reduced_cost` is the cap on an arc's reduced cost in the labels' type.
    StripScheduler(SearchMonitor& monitor, Cost largest_reduced_cost)
        : monitor_(monitor), layout_(largest_reduced_cost) {}

    struct StepResult {
        Cost clock;                     // the least key that the strip may still have to work on
        std::ptrdiff_t pending_change;  // what the step adds to `pending_`, counting the mail that it has yet to send
    };
    struct Dealt {
        Cost least_key;          // kInfinite if no label is left
        std::ptrdiff_t pending;  // the open lists that have labels
    };

    // Fetches the strip's mail, and advances the strip through keys below `key_limit`.
    virtual StepResult search_strip(std::size_t strip, std::size_t worker, Cost key_limit) = 0;
    // Sends the labels and the solutions of the worker's last step to the others.
    virtual void send_results(std::size_t worker) = 0;
    // Moves every waiting label into the open list of its node's strip. With a null `strip_of`, it moves them all back
    // to the serial search.
    virtual Dealt deal(const StripId* strip_of, std::size_t strips, std::size_t workers) = 0;
    // Lists the labels that have been expanded at each node.
    virtual void list_work(std::vector<StripLayout::Work>& work) const = 0;
    // The part of the serial search's effort that went into first visits to nodes.
    virtual Effort effort_of_first_visits() const = 0;

private:
    bool over() const override { return monitor_.ended() || cut_is_due_.load(std::memory_order_relaxed); }
    std::optional<std::size_t> claim(std::size_t worker) override { return clocks_.claim(worker); }
    void step(std::size_t strip, std::size_t worker) override;
    void publish(std::size_t strip, std::size_t worker) override;
    std::vector<StepId> needed_by(StepId step) const override { return clocks_.needed_by(step); }

    bool steps_are_tiny(std::size_t steps) const;
    Effort recurring_effort() const;
    void forget_work();
    void learn_work();
    void deal_out(const StripId* strip_of, std::size_t strips);
    std::size_t cut_and_run();

    SearchMonitor& monitor_;
    const ForwardTask* task_ = nullptr;
    const LowerBounds* bounds_ = nullptr;
    TaskPool* pool_ = nullptr;
    bool can_split_ = false;
    Cost key_ = 0;

    // Where the work lay in the longest search since the bounds were started, and that search's effort.
    std::vector<StripLayout::Work> work_;
    Effort work_known_ = 0;
    Effort last_recurring_effort_ = 0;  // of the previous search; above 0 only if `work_` is known
    LowerBounds::Version work_is_for_;

    StripLayout layout_;
    StripClocks clocks_;
    std::vector<StepResult> step_results_;  // by strip, from its step until it is published
    std::size_t strips_ = 1, workers_ = 1, threads_at_cut_ = 1;
    Effort effort_at_cut_ = 0;
    Effort serial_until_ = 0;  // no cut is tried before the search has cost this much

    alignas(64) std::atomic<bool> cut_is_due_ = false;
    alignas(64) std::atomic<std::ptrdiff_t> pending_ = 0;
    std::atomic<std::size_t> steps_ = 0;  // since the cut
};

}  // namespace paretopath::pareto
