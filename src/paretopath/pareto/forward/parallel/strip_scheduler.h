// Runs the engine's search as a pipeline of strips, whatever its labels are. label_search.h fills in what a strip does.
//
// A search begins as one strip. Once it has proved long and threads are spare, the nodes are cut into several strips
// for each thread (strip_layout.h), which go forward by their own clocks (strip_clocks.h). They share no queue and no
// front: labels cross in mailboxes, and the solutions go into a set that all read. The nodes are cut anew when the
// search has outgrown what the last cut knew, or when more threads have come free.
#pragma once

#include "paretopath/pareto/forward/engine.h"
#include "paretopath/pareto/forward/parallel/strip_clocks.h"
#include "paretopath/search/shared_budget.h"

namespace paretopath::pareto {

// What one worker has done in a search.
struct Tally {
    Effort effort = 0, effort_of_first_visits = 0;
    std::ptrdiff_t queued = 0;  // labels that it has queued or mailed, less those that it took, since it last told
    bool overflow = false;

    Effort effort_told = 0, next_check = 0;
    Usage usage_told;
};

class StripSearch : public Engine, private Pipeline {
protected:
    explicit StripSearch(Cost longest_step) : layout_(longest_step) {}

    struct Step {
        std::size_t strip, worker;
        Cost limit;    // only keys below this may be settled
        Effort worth;  // it ends with the key at which it has cost this much
        bool is_last;  // the strip of the targets
    };

    // Returns the strip's clock: the least key that it may still have to settle.
    virtual Cost settle(const Step& step) = 0;
    virtual void send_mail(std::size_t worker) = 0;
    virtual Tally& tally_of(std::size_t worker) = 0;
    // Moves every waiting label into the queue of its node's strip, and returns their least key. Null is one strip.
    virtual Cost deal(const StripId* strip_of, std::size_t strips, std::size_t workers) = 0;
    virtual void list_work(std::vector<StripLayout::Work>& work) const = 0;

    // From one label, in strip 0 and in the tally of worker 0. `reached` is a key.
    SearchResult search(const SearchTask& task, const LowerBounds& bounds, TaskPool& pool, Budget& budget,
                        Counters& counters);

    // For settle(), every few hundred labels. usage() is asked for now and then.
    template <class UsageOf>
    bool must_stop(Tally& tally, const UsageOf& usage) {
        return (tally.overflow || tally.effort >= tally.next_check) && check(tally, usage());
    }
    // The first call counts.
    void end_with(Ending ending);
    bool ended() const { return ended_.load(std::memory_order_relaxed); }

private:
    bool over() const override { return ended() || cut_is_due_.load(std::memory_order_relaxed); }
    std::optional<std::size_t> claim(std::size_t worker) override { return clocks_.claim(worker); }
    void step(std::size_t strip, std::size_t worker) override;
    void publish(std::size_t strip, std::size_t worker) override;
    std::vector<Pipeline::Step> needed_by(Pipeline::Step step) const override { return clocks_.needed_by(step); }

    Effort tell_effort(Tally& tally);
    void tell_labels(Tally& tally);
    bool check(Tally& tally, const Usage& usage);
    bool crawls(std::size_t steps, Effort effort) const;
    Effort work_on_labels();
    bool worth_cutting();
    void forget_work();
    void learn_work();
    bool deal_out(const StripId* strip_of, std::size_t strips);
    void go_alone();
    std::size_t go_together();

    const SearchTask* task_ = nullptr;
    const LowerBounds* bounds_ = nullptr;
    TaskPool* pool_ = nullptr;
    std::optional<SharedBudget> budget_;
    Cost key_ = 0;
    Ending ending_ = Ending::finished;

    // Where the work lay in the longest search under these bounds, and that search's effort.
    std::vector<StripLayout::Work> work_;
    Effort work_known_ = 0;
    Effort last_work_ = 0;  // work_on_labels() of the previous search; above 0 only if `work_` is known
    LowerBounds::Version work_is_for_;

    StripLayout layout_;
    StripClocks clocks_;
    Costs next_clocks_;  // by strip, from its step to its publishing
    std::size_t strips_ = 1, workers_ = 1, threads_at_cut_ = 1;
    Effort cut_at_ = 0, alone_until_ = 0;

    alignas(64) std::atomic<bool> ended_ = false;
    std::atomic<bool> cut_is_due_ = false;
    alignas(64) std::atomic<Effort> effort_ = 0;
    std::atomic<std::ptrdiff_t> waiting_ = 0;  // labels in queues and mailboxes
    std::atomic<std::size_t> steps_ = 0;       // since the cut
};

}  // namespace paretopath::pareto
