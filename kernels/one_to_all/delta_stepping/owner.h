// One owner's steps in the loop of delta_stepping.h.
//
// A label waits with the owner that made it, and travels only when its bucket is due. By then the sender's copy of a
// hub is up to date, so the few labels for a hub that pass the check there go to all owners, and the rest go nowhere.
// Each step works on many labels at once, and fetches the sets and the arcs of those a little further on.
#pragma once

#include "kernels/one_to_all/delta_stepping/bucket_fronts.h"
#include "kernels/one_to_all/delta_stepping/bucket_queue.h"
#include "kernels/one_to_all/delta_stepping/label_list.h"
#include "kernels/one_to_all/delta_stepping/owned_arcs.h"
#include "kernels/one_to_all/delta_stepping/reporter.h"
#include "kernels/one_to_all/mail.h"

namespace paretopath::kernels::one_to_all {

// The flags of a search's tally.
inline constexpr std::uint64_t kStopped = 1, kOverflowed = 2;

template <class Form>
class Owner {
public:
    Owner(const Setting& setting, std::size_t local_owner)
        : setting_(setting),
          graph_(*setting.graph),
          local_owner_(local_owner),
          owner_(setting.owners->first() + local_owner),
          is_alone_(setting.owners->count() == 1 && graph_.hubs().empty()),
          arcs_(graph_, local_owner, setting.plan),
          reporter_(setting, local_owner) {}

    // Starts a search. The first owner makes the sources' labels.
    void begin(const Task& task, LabelSink& sink) {
        const std::size_t dimensions = graph_.outline().dimensions;
        task_ = &task;
        work_ = {};
        flags_ = 0;
        cursor_ = task.tree != nullptr ? &task.tree->cursors[local_owner_] : nullptr;
        set_limits(task);
        reporter_.begin(task, sink);
        sets_.reset(*setting_.isa, graph_.places(), dimensions - 1);
        if (setting_.plan.has_light_arcs) bucket_fronts_.reset(*setting_.isa, graph_.places(), dimensions);
        queue_.reset(setting_.plan.bucket_bits, setting_.plan.longest_arc_bits);
        candidates_.truncate(0);
        for (const NodeId source : owner_ == 0 ? task.sources : std::vector<NodeId>{}) {
            Label empty_path{.node = graph_.address_of(source), .from = graph_.address_of(source)};
            if constexpr (Form::kHasPaths) empty_path.step.parent = ParentLinks::kStart;
            queue_.push_if(true, empty_path);
            ++work_.made;
        }
        ask_whether_to_stop();
    }

    // Sends this bucket's labels to their owners. An owner that is alone leaves them in the queue, and only counts
    // them.
    void post(std::uint64_t bucket, Outbox& outbox) {
        count_steps(kStepsOfASuperstep);
        outbox.tally().flags = flags_;
        if (flags_ != 0) return;
        queue_.advance_to(bucket);
        if (is_alone_ && queue_.size_of_current() > 0) {
            outbox.tally().total = queue_.size_of_current();
            return;
        }
        queue_.drain_current([&](std::span<const Label> labels) {
            for (const Label& label : labels) {
                if (!graph_.is_hub(label.node)) {
                    outbox.to(label.node).push(label);
                } else if (!sets_.covers(graph_.place_of(owner_, label.node), compared(label))) {
                    outbox.to_all().push(label);
                }
            }
        });
        outbox.tally().least = queue_.first_in_use();
    }

    // Makes candidates of the labels that have come, and extends them along the light arcs. At a node that has such
    // arcs, a label is dropped if an earlier candidate covers it, which also ends every cycle that costs nothing.
    void relax(const Inbox& inbox) {
        const std::size_t earlier = candidates_.size();
        receive(inbox);
        at_light_arcs_.truncate(0);
        Label* kept = candidates_.labels().data() + earlier;
        for (const Label& label : candidates_.labels().subspan(earlier)) {
            if (arcs_.has_light(label.node)) {
                bucket_fronts_.prefetch(label.node);
                at_light_arcs_.push(label);
            } else {
                *kept = label;
                ++kept;
            }
        }
        candidates_.truncate_at(kept);
        at_light_arcs_.sort(graph_.places());
        in_batches(at_light_arcs_.labels(), [&](std::span<Label> batch) {
            const auto newcomers = keep_if(batch, [&](const Label& label) { return bucket_fronts_.insert(label); });
            work_.checks += batch.size();
            std::ranges::copy(newcomers, candidates_.extend(newcomers.size()));
            extend(newcomers, add_to_tree(newcomers), arcs_.light());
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
            extend(settled, numbers, arcs_.heavy());
        });
        reporter_.end_bucket();
        candidates_.truncate(0);
        bucket_fronts_.clear();
    }

    // Frees the queue, and returns what the search has done here.
    Work end() {
        work_.bytes = std::max(work_.bytes, bytes());
        queue_.reset(0, 0);
        return work_;
    }

private:
    using Lane = typename Form::Lane;
    using Values = typename Form::Values;
    using Label = typename Form::Label;
    using Rows = typename OwnedArcs<Form>::Rows;

    static constexpr std::size_t kAhead = 16;         // how many labels ahead memory is fetched
    static constexpr std::size_t kBatchLabels = 256;  // so many stay in the first cache from insertion to extension
    static constexpr std::size_t kStepsBetweenQuestions = 1 << 14, kStepsOfASuperstep = 16;

    static const Lane* compared(const Label& label) { return &label.values[1]; }

    // Moves the labels that pass the test to the front, with no branch on its outcome, and returns them.
    template <class Test>
    static std::span<Label> keep_if(std::span<Label> labels, const Test& test) {
        std::size_t kept = 0;
        for (const Label& label : labels) {
            const bool passes = test(label);
            labels[kept] = label;
            kept += passes ? 1 : 0;
        }
        return labels.first(kept);
    }

    template <class Visit>
    void in_batches(std::span<Label> labels, const Visit& visit) {
        for (std::size_t first = 0; first < labels.size() && flags_ == 0; first += kBatchLabels)
            visit(labels.subspan(first, std::min(kBatchLabels, labels.size() - first)));
    }

    // A ceiling is the lane's limit, or the most that the lane holds. Passing the second kind is an overflow.
    void set_limits(const Task& task) {
        Values bottlenecks{};
        Values ceilings{};
        limits_.fill(kInfinite);
        for (std::size_t lane = 0; lane < graph_.outline().dimensions; ++lane) {
            const std::size_t d = dimension_in(lane, setting_.plan.lead);
            if (!task.limits.empty()) limits_[lane] = task.limits[d];
            bottlenecks[lane] = graph_.outline().is_bottleneck(d) ? -1 : 0;
            ceilings[lane] = static_cast<Lane>(std::min<Cost>(limits_[lane], kUnusedLane<Lane> - 1));
        }
        extension_ = {bottlenecks, ceilings};
    }

    // Adds the labels that have come to the candidates, but for those that the settled sets cover.
    void receive(const Inbox& inbox) {
        const Address first = graph_.partition().first_address(owner_);
        if (is_alone_)
            return queue_.drain_current([&](std::span<const Label> labels) { add_uncovered(labels, first); });
        for (const Bytes labels : inbox.addressed) add_uncovered(records_in<Label>(labels), first);
        for (const Bytes labels : inbox.announced) {
            for (Label label : records_in<Label>(labels)) {
                label.node = graph_.place_of(owner_, label.node);
                candidates_.push(label);
            }
        }
    }

    [[gnu::noinline]] void add_uncovered(std::span<const Label> labels, Address first_address) {
        if (task_->on_check) record_covered(labels);
        for (const Label& label : labels.first(std::min(kAhead, labels.size())))
            sets_.prefetch(label.node - first_address);
        Label* kept = candidates_.extend(labels.size());
        for (std::size_t i = 0; i < labels.size(); ++i) {
            if (i + kAhead < labels.size()) sets_.prefetch(labels[i + kAhead].node - first_address);
            const Place place = labels[i].node - first_address;
            *kept = labels[i];
            kept->node = place;
            kept += sets_.covers(place, compared(labels[i])) ? 0 : 1;
        }
        candidates_.truncate_at(kept);
        work_.checks += labels.size();
        count_steps(labels.size());
    }

    [[gnu::noinline]] std::span<Label> insert_uncovered(std::span<Label> labels) {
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

    // Queues the labels' extensions along these arcs. The way back to the node before would only be covered there.
    [[gnu::noinline]] void extend(std::span<const Label> labels, std::span<const std::uint32_t> numbers,
                                  const Rows& rows) {
        const ArcId* const first = rows.first.data();
        const auto* const arcs = rows.arcs.data();
        const auto extension = extension_;
        std::size_t made = 0;
        for (std::size_t i = 0; i < labels.size(); ++i) {
            if (i + kAhead < labels.size()) __builtin_prefetch(arcs + first[labels[i + kAhead].node]);
            const Label label = labels[i];
            Label next{.from = graph_.address_at(owner_, label.node)};
            if constexpr (Form::kHasPaths) next.step.parent = numbers.empty() ? 0 : numbers[i];
            for (const auto& arc : std::span(arcs + first[label.node], arcs + first[label.node + 1])) {
                if (!extension.extend(label.values, arc.costs, next.values)) [[unlikely]] {
                    note_overflow_unless_limited(next.values);
                    continue;
                }
                next.node = arc.head;
                if constexpr (Form::kHasPaths) next.step.link = arc.link;
                const bool leads_on = arc.head != label.from;
                queue_.push_if(leads_on, next);
                made += leads_on ? 1 : 0;
            }
        }
        work_.made += made;
        count_steps(labels.size() + made);
    }

    void note_overflow_unless_limited(Values values) {
        for (std::size_t lane = 0; lane < Form::kLanes; ++lane) {
            if (static_cast<std::make_unsigned_t<Lane>>(values[lane]) > limits_[lane]) return;
        }
        flags_ |= kOverflowed;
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

    std::uint64_t bytes() const {
        return arcs_.bytes() + queue_.bytes() + sets_.bytes() + bucket_fronts_.bytes() + candidates_.bytes() +
               at_light_arcs_.bytes() + reporter_.bytes() + (cursor_ != nullptr ? cursor_->arena.bytes() : 0);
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
    bool is_alone_;
    OwnedArcs<Form> arcs_;
    Reporter<Form> reporter_;

    const Task* task_ = nullptr;
    std::array<Cost, Form::kLanes> limits_{};
    Extension<Lane, Form::kLanes> extension_;
    ParentLinks::Cursor* cursor_ = nullptr;
    std::array<std::uint32_t, kBatchLabels> numbers_{};

    BucketQueue<Label> queue_;
    NodeSets<Lane> sets_;
    LabelList<Label> candidates_;  // the current bucket's labels at this owner's nodes, which no settled label covers
    LabelList<Label> at_light_arcs_;
    BucketFronts<Form> bucket_fronts_;

    Work work_;
    std::uint64_t flags_ = 0;
    std::size_t steps_ = 0;
};

}  // namespace paretopath::kernels::one_to_all
