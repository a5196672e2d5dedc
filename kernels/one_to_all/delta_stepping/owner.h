// One owner's steps in the loop of delta_stepping.h.
//
// A label waits with the owner that made it, and travels only when its bucket is due. By then the sender's copy of a
// hub is up to date, so the few labels for a hub that pass the check there go to all owners, and the rest go nowhere.
// Each step works on many labels at once, and fetches the sets and the arcs of those a little further on.
#pragma once

#include "kernels/one_to_all/delta_stepping/bucket_fronts.h"
#include "kernels/one_to_all/delta_stepping/check_watch.h"
#include "kernels/one_to_all/delta_stepping/expander.h"
#include "kernels/one_to_all/delta_stepping/label_list.h"
#include "kernels/one_to_all/delta_stepping/reporter.h"
#include "kernels/one_to_all/mail.h"

namespace paretopath::kernels::one_to_all {

// The flags of a search's tally.
inline constexpr std::uint64_t kStopped = 1, kOverflowed = 2;

template <class Form>
class Owner {
public:
    Owner(const Setting& setting, std::size_t local_owner, const Mail& mail)
        : setting_(setting),
          graph_(*setting.graph),
          local_owner_(local_owner),
          owner_(setting.owners->first() + local_owner),
          is_read_in_place_(mail.is_read_in_place()),
          arcs_(graph_, local_owner, setting.plan),
          expander_(graph_, owner_),
          reporter_(setting, local_owner),
          queue_(mail.routes(), !graph_.hubs().empty()) {}

    // Starts a search. The first owner makes the sources' labels.
    void begin(const Task& task, LabelSink& sink) {
        const std::size_t dimensions = graph_.outline().dimensions;
        task_ = &task;
        work_ = {};
        flags_ = most_bytes_sent_ = 0;
        cursor_ = task.tree != nullptr ? &task.tree->cursors[local_owner_] : nullptr;
        expander_.begin(task, setting_.plan);
        reporter_.begin(task, sink);
        sets_.reset(*setting_.isa, graph_.places(), dimensions - 1);
        if (setting_.plan.has_light_arcs) bucket_fronts_.reset(*setting_.isa, graph_.places(), dimensions);
        queue_.reset(setting_.plan);
        candidates_.truncate(0);
        for (const NodeId source : owner_ == 0 ? task.sources : std::vector<NodeId>{}) {
            Label empty_path{.node = graph_.address_of(source), .from = graph_.address_of(source)};
            if constexpr (Form::kHasPaths) empty_path.step.parent = ParentLinks::kStart;
            queue_.push(empty_path);
            ++work_.made;
        }
        ask_whether_to_stop();
    }

    // Sends this bucket's labels to their owners.
    void post(std::uint64_t bucket, Outbox& outbox) {
        count_steps(kStepsOfASuperstep);
        outbox.tally().flags = flags_;
        if (flags_ != 0) return;
        std::size_t posted = 0;
        queue_.lend(bucket, [&](std::size_t route, std::span<const Label> labels) {
            posted += labels.size_bytes();
            if (route == queue_.route_to_hubs()) return announce_uncovered(labels, outbox);
            outbox.lend(route, std::as_bytes(labels));
        });
        if (!is_read_in_place_) most_bytes_sent_ = std::max(most_bytes_sent_, posted);
        outbox.tally().least = queue_.first_in_use();
    }

    // Makes candidates of the labels that have come, and extends them along the light arcs. At a node that has such
    // arcs, a label is dropped if an earlier candidate covers it, which also ends every cycle that costs nothing.
    void relax(const Inbox& inbox) {
        const std::size_t earlier = candidates_.size();
        receive(inbox);
        at_light_arcs_.truncate(0);
        candidates_.move_if(
            earlier, [&](const Label& label) { return arcs_.has_light(label.node); }, at_light_arcs_);
        at_light_arcs_.sort(graph_.places());
        in_batches(at_light_arcs_.labels(), [&](std::span<Label> batch) {
            const auto newcomers = insert_into_bucket_fronts(batch);
            std::ranges::copy(newcomers, candidates_.extend(newcomers.size()));
            expand(newcomers, add_to_tree(newcomers), arcs_.light());
        });
    }

    // Settles the candidates that no other dominates, and extends them along the heavy arcs.
    void settle(const Inbox& inbox) {
        receive(inbox);
        candidates_.sort(graph_.places());
        in_batches(candidates_.labels(), [&](std::span<Label> batch) {
            const std::span<const Label> settled = insert_uncovered(batch);
            const std::span<const std::uint32_t> numbers = add_to_tree(settled);
            reporter_.report(settled, numbers, work_);
            expand(settled, numbers, arcs_.heavy());
        });
        reporter_.end_bucket();
        candidates_.truncate(0);
        bucket_fronts_.clear();
    }

    // Between two buckets, takes up the wider buckets that the plan now has. The next one has this number among them.
    void widen(std::uint64_t bucket) {
        arcs_ = OwnedArcs<Form>(graph_, local_owner_, setting_.plan);
        bucket_fronts_.reset(*setting_.isa, graph_.places(), graph_.outline().dimensions);
        queue_.widen(setting_.plan, bucket);
    }

    // Frees the queue, and returns what the search has done here.
    Work end() {
        work_.bytes = std::max(work_.bytes, bytes());
        queue_.free();
        return work_;
    }

private:
    using Lane = typename Form::Lane;
    using Label = typename Form::Label;
    using Rows = typename OwnedArcs<Form>::Rows;

    static constexpr std::size_t kAhead = 16;  // how many labels ahead a set is fetched
    static constexpr std::size_t kStepsBetweenQuestions = 1 << 14, kStepsOfASuperstep = 16;

    static const Lane* compared(const Label& label) { return &label.values[1]; }

    // Moves the labels that pass the test to the front, with no branch on its outcome, and returns them.
    template <class Test>
    static std::span<Label> keep_if(std::span<Label> labels, const Test& test) {
        std::size_t kept = 0;
        for (const Label& label : labels) {
            const bool passes = test(label);
            labels[kept] = label;
            kept += static_cast<std::size_t>(passes);
        }
        return labels.first(kept);
    }

    template <class Visit>
    void in_batches(std::span<Label> labels, const Visit& visit) {
        for (std::size_t first = 0; first < labels.size() && flags_ == 0; first += kBatchLabels)
            visit(labels.subspan(first, std::min(kBatchLabels, labels.size() - first)));
    }

    void announce_uncovered(std::span<const Label> labels, Outbox& outbox) const {
        for (const Label& label : labels) {
            if (!sets_.covers(graph_.place_of(owner_, label.node), compared(label))) outbox.to_all().push(label);
        }
    }

    // A chunk was written long before it is read, and is too short for the CPU to notice in time that it is scanned.
    [[gnu::always_inline]] static void prefetch(Bytes labels) {
        constexpr std::size_t kLineBytes = 64, kChunkBytes = 4096;
        for (std::size_t at = 0; at < std::min(labels.size(), kChunkBytes); at += kLineBytes)
            __builtin_prefetch(&labels[at]);
    }

    // Adds the labels that have come to the candidates, but for those that the settled sets cover.
    void receive(const Inbox& inbox) {
        const Address first = graph_.partition().first_address(owner_);
        for (std::size_t i = 0; i < inbox.addressed.size(); ++i) {
            if (i + 1 < inbox.addressed.size()) prefetch(inbox.addressed[i + 1]);
            add_uncovered(records_in<Label>(inbox.addressed[i]), first);
        }
        queue_.take_back(!is_read_in_place_ || setting_.owners->per_rank() == 1);
        for (const Bytes labels : inbox.announced) {
            for (Label label : records_in<Label>(labels)) {
                label.node = graph_.place_of(owner_, label.node);
                candidates_.push(label);
            }
        }
    }

    [[gnu::noinline]] void add_uncovered(std::span<const Label> labels, Address first_address) {
        if (task_->on_check) record_covered(labels);
        const CheckWatch watch(*task_, work_);
        Label* const room = candidates_.extend(labels.size());
        candidates_.truncate_at(sets_.copy_uncovered(labels, first_address, room));
        work_.checks += labels.size();
        count_steps(labels.size());
    }

    std::span<Label> insert_into_bucket_fronts(std::span<Label> labels) {
        const CheckWatch watch(*task_, work_);
        work_.checks += labels.size();
        for (const Label& label : labels) bucket_fronts_.prefetch(label.node);
        return keep_if(labels, [&](const Label& label) { return bucket_fronts_.insert(label); });
    }

    [[gnu::noinline]] std::span<Label> insert_uncovered(std::span<Label> labels) {
        const CheckWatch watch(*task_, work_);
        const Label* const last = &candidates_.labels().back();
        const ArcId* const first_arcs = arcs_.heavy().first.data();
        const bool is_recorded = static_cast<bool>(task_->on_check);
        work_.checks += labels.size();
        return keep_if(labels, [&](const Label& label) {
            sets_.prefetch((&label + std::min<std::ptrdiff_t>(kAhead, last - &label))->node);
            __builtin_prefetch(first_arcs + label.node);
            const bool inserted = sets_.insert(label.node, compared(label));
            if (is_recorded) record(label, !inserted);
            return inserted;
        });
    }

    // Returns the labels' numbers in the tree, or none if the search builds no paths.
    std::span<const std::uint32_t> add_to_tree(std::span<const Label> labels) {
        if constexpr (Form::kHasPaths) {
            if (cursor_ == nullptr) return {};
            for (std::size_t i = 0; i < labels.size(); ++i)
                numbers_[i] = task_->tree->links.append(*cursor_, labels[i].step.parent, labels[i].step.link);
            return std::span(numbers_).first(labels.size());
        }
        return {};
    }

    void expand(std::span<const Label> labels, std::span<const std::uint32_t> numbers, const Rows& rows) {
        const std::size_t made = expander_.expand(labels, numbers, rows, queue_);
        if (expander_.has_overflowed()) flags_ |= kOverflowed;
        work_.made += made;
        count_steps(labels.size() + made);
    }

    void count_steps(std::size_t steps) {
        steps_ += steps;
        if (steps_ >= kStepsBetweenQuestions) ask_whether_to_stop();
    }

    [[gnu::noinline]] void ask_whether_to_stop() {
        steps_ = 0;
        Work now = work_;
        now.bytes = bytes();
        work_.bytes = std::max(work_.bytes, now.bytes);
        if (task_->must_stop && task_->must_stop(local_owner_, now)) flags_ |= kStopped;
    }

    // Between ranks, the mail has room for the largest bucket twice, once on its way out and once as it has come.
    std::uint64_t bytes() const {
        return 2 * most_bytes_sent_ + arcs_.bytes() + queue_.bytes() + sets_.bytes() + bucket_fronts_.bytes() +
               candidates_.bytes() + at_light_arcs_.bytes() + reporter_.bytes() +
               (cursor_ != nullptr ? cursor_->arena.bytes() : 0);
    }

    // For Task::on_check. With a single owner, a node's number is also its address and its place.
    [[gnu::cold]] void record(const Label& label, bool covered) const {
        const std::vector<Cost> costs(compared(label), compared(label) + graph_.outline().dimensions - 1);
        task_->on_check(label.node, costs, covered);
    }
    [[gnu::cold]] void record_covered(std::span<const Label> labels) const {
        for (const Label& label : labels) {
            if (sets_.covers(label.node, compared(label))) record(label, true);
        }
    }

    const Setting& setting_;
    const GraphShare& graph_;
    std::size_t local_owner_, owner_;
    bool is_read_in_place_;
    OwnedArcs<Form> arcs_;
    Expander<Form> expander_;
    Reporter<Form> reporter_;

    const Task* task_ = nullptr;
    ParentLinks::Cursor* cursor_ = nullptr;
    std::array<std::uint32_t, kBatchLabels> numbers_{};

    BucketQueue<Label> queue_;
    NodeSets<Lane> sets_;
    LabelList<Label> candidates_;  // the current bucket's labels at this owner's nodes, which no settled label covers
    LabelList<Label> at_light_arcs_;
    BucketFronts<Form> bucket_fronts_;

    Work work_;
    std::uint64_t flags_ = 0;
    std::size_t steps_ = 0, most_bytes_sent_ = 0;
};

}  // namespace paretopath::kernels::one_to_all
