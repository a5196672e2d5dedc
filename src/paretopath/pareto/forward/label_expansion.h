// The engine's inner loops: which labels are settled, and what they lead to. label_search.h decides when.
//
// Labels go through in batches, a pass for each test. A pass keeps its survivors by arithmetic rather than by a
// branch, since whether a label is dominated cannot be predicted, and the memory of the next pass is fetched meanwhile.
// A worker touches only the nodes of the strip that it holds.
#pragma once

#include <cassert>

#include "kernels/label_sets/goal_front.h"
#include "kernels/label_sets/lock_free_label_set.h"
#include "kernels/support/mailbox.h"
#include "kernels/support/parent_links.h"
#include "paretopath/pareto/forward/label_space.h"
#include "paretopath/pareto/forward/parallel/strip_scheduler.h"
#include "paretopath/pareto/stats/pareto_set_counter.h"
#include "paretopath/search/bundles.h"
#include "paretopath/search/stats/check_timer.h"

namespace paretopath::pareto {

template <class Value, std::size_t Width>
class LabelExpansion {
public:
    using Space = LabelSpace<Value, Width>;
    using Vector = typename Space::Vector;

    // 28 bytes would be copied by moves that overlap, and the next load would wait for them.
    struct alignas(sizeof(Vector) == 12 ? 16 : alignof(Value)) Label {
        Vector f;
        NodeId node;
        std::uint32_t parent;
        LinkId link;
        std::uint32_t zone;  // one that it can lead into, if there is a sieve
        Value key() const { return f[0]; }
    };
    struct Solution {
        Vector f;
        NodeId node;
        std::uint32_t trail;
    };
    struct Strip {
        kernels::RadixQueue<Label> queue;
        std::size_t bytes_told = 0;
        kernels::Mailbox<Label> mail;
    };
    struct alignas(64) Worker {
        Strip* strip = nullptr;  // the one that it holds
        StripId strip_id = 0;
        kernels::GoalFront<Value> goal;  // its index of the solutions
        typename kernels::LockFreeLabelSet<Value>::Bookmark solutions_read;
        kernels::Arena arena;
        kernels::ParentLinks::Cursor trail;
        std::vector<Label> same_key, round, made;
        std::vector<std::uint32_t> numbers;        // of some in `made`
        std::vector<std::vector<Label>> outboxes;  // by strip
        std::vector<NodeId> touched;
        std::vector<kernels::Probe> probes;  // of those in `made`, for the sieve
        std::vector<float> values;
        std::vector<Solution> found, accepted;
        std::vector<LinkId> sampled_links;  // of a recent solution, to tell the bytes of paths by
        std::size_t bytes_elsewhere = 0;    // what it has added to queues and mail, modulo 2^64
        std::size_t bytes_of_paths = 0;     // what its accepted solutions will take once they are paths
        Counters counters;
        Tally tally;
        CheckTimer timer;
        typename ParetoSetCounter<Value, Width>::Log settled;
    };

    Space space;
    kernels::ParentLinks trail;
    const StripId* strip_of = nullptr;  // by node; null while there is one strip

    void begin(const SearchTask& task, const ExecutionContext& context) {
        const Network& network = *task.network;
        task_ = &task;
        stats_ = context.stats || task.trace != nullptr;
        plain_ =
            network.bottlenecks == 0 && std::ranges::all_of(task.limits, [](Cost limit) { return limit == kInfinite; });
        nodes_.reserve(network.node_count);
        lasts_.reserve(network.node_count);
        fronts_ = kernels::Fronts<Value>(*context.isa, compared());
        // Without targets, the answer itself has every node's set.
        counts_sets_ = context.stats && !task.query.targets.empty();
        if (counts_sets_) census_.begin(*context.isa, network.node_count);
        trail.clear();
        strip_of = nullptr;
    }

    void mark_targets(Worker& worker) {
        for (const NodeId target : task_->query.targets) {
            nodes_[target].is_target = 1;
            worker.touched.push_back(target);
        }
    }

    std::size_t compared() const {
        return Width - 1 <= kernels::kMaxTableDimensions ? Width - 1 : task_->network->dimensions() - 1;
    }
    std::uint32_t expanded_at(NodeId node) const { return nodes_[node].expanded; }

    // Between two keys.
    void count_sets(Worker& worker) {
        if (worker.settled.labels.empty()) return;
        worker.timer.pause();
        {
            const PhaseTimer timer(worker.counters, Phase::aside);
            census_.count(worker.settled);
        }
        worker.timer.resume();
    }

    void forget_nodes(Worker& worker) {
        if (counts_sets_) {
            const PhaseTimer timer(worker.counters, Phase::aside);
            for (const NodeId node : worker.touched) worker.counters.sets.push_back(census_.take(node));
        }
        for (const NodeId node : worker.touched) {
            nodes_[node] = {};
            lasts_[node] = {};
        }
        worker.touched.clear();
    }

    static std::size_t bytes(const Worker& w) {
        return w.bytes_elsewhere + w.bytes_of_paths + w.goal.bytes() + w.arena.bytes() + w.trail.arena.bytes() +
               w.touched.size() * (sizeof(Node) + sizeof(Last)) +
               (w.round.size() + w.same_key.size() + w.made.size()) * sizeof(Label) +
               w.accepted.capacity() * sizeof(Solution);
    }

    // Adds the labels that nothing covers to their nodes' fronts, and moves them to `kept`, which may be where they
    // are. Returns the end of those.
    Label* admit(Worker& worker, std::span<Label> labels, Label* kept) {
        const std::span open(labels.data(), keep_unless_plainly_covered(worker, labels));
        const Adjacency& arcs = task_->network->forward;
        bool first_visit = false;
        for (const Label& label : open) {
            const Node& node = nodes_[label.node];
            if (node.steps != nullptr) {
                __builtin_prefetch(node.front.data);
                continue;
            }
            first_visit = true;
            __builtin_prefetch(arcs.head.data() + arcs.begin(label.node));
            __builtin_prefetch(arcs.link.data() + arcs.begin(label.node));
            __builtin_prefetch(arcs.cost(arcs.begin(label.node)));
        }
        for (const Label& label : first_visit ? open : std::span<Label>()) {
            if (nodes_[label.node].steps == nullptr && !nodes_[label.node].is_target) make_steps(worker, label.node);
        }
        const Label* const start = kept;
        for (const CheckTimer::Check check(worker.timer); const Label& label : open) {
            const bool added = add_to_front(worker, label);
            *kept = label;
            kept += added ? 1 : 0;
        }
        worker.tally.queued -= std::ssize(labels);
        worker.counters.checks += stats_ ? labels.size() : 0;
        worker.counters.labels_dominated += labels.size() - static_cast<std::size_t>(kept - start);
        return kept;
    }

    // Queues the successors of admitted labels. Those of the same key go to `same_key`.
    void expand(Worker& worker, std::span<const Label> labels) {
        for (const Label& label : labels) __builtin_prefetch(nodes_[label.node].steps);
        std::size_t pending = 0;
        for (const Label& label : labels) {
            if (superseded(label)) {
                ++worker.counters.labels_dominated;
                continue;
            }
            worker.tally.overflow |= Space::overflowed(label.f);
            if (worker.tally.overflow) return;
            const std::uint32_t id = trail.append(worker.trail, label.parent, label.link);
            Node& node = nodes_[label.node];
            ++node.expanded;
            if (node.is_target || task_->query.targets.empty()) worker.found.push_back({label.f, label.node, id});
            if (counts_sets_ && !node.is_target) worker.settled.labels.push_back({label.f, label.node});
            std::span<const Step> steps(node.steps, node.step_count);
            if (node.has_bundle) [[unlikely]]
                steps = without_bundle_of(steps, label.link);
            if (worker.made.size() < pending + steps.size()) make_room(worker, kMadeAtOnce + 2 * steps.size());
            Label* const out = worker.made.data() + pending;
            pending +=
                plain_ ? extend<true>(worker, label, id, steps, out) : extend<false>(worker, label, id, steps, out);
            worker.tally.effort += steps.size() + 1;
            ++worker.counters.labels_expanded;
            worker.counters.labels_made += steps.size();
            worker.counters.labels_dominated += steps.size();  // until they are queued
            if (pending >= kMadeAtOnce) deliver(worker, std::exchange(pending, 0), label.key());
        }
        if (pending > 0) deliver(worker, pending, labels[0].key());
    }

    // Queues those of the labels from another strip that pass the tests.
    void receive(Worker& worker, std::span<Label> labels) const {
        worker.tally.queued -= std::ssize(labels);
        if (worker.made.size() < kMadeAtOnce) make_room(worker, kMadeAtOnce);
        for (std::size_t at = 0; at < labels.size(); at += kMadeAtOnce)
            enqueue(worker, labels.subspan(at, std::min(kMadeAtOnce, labels.size() - at)), kNoKey);
    }

private:
    static constexpr std::size_t kMadeAtOnce = 256;
    static constexpr Value kNoKey = std::numeric_limits<Value>::max();
    static constexpr std::size_t kEffortOfAFirstVisit = 64;  // its cache misses, in arcs scanned

    struct Step {
        Vector by;
        NodeId head;
        LinkId link;
    };
    // All zero is untouched.
    struct Node {
        kernels::Storage front;
        const Step* steps;  // made at the first visit
        std::uint32_t step_count : 30;
        std::uint32_t has_bundle : 1;  // at the front of its steps
        std::uint32_t is_target : 1;
        std::uint32_t expanded;
    };
    // The label that was settled at a node last, inverted. One comparison with it decides many checks.
    using Last = std::array<Value, Width - 1>;

    [[gnu::noinline]] static void make_room(Worker& worker, std::size_t labels) {
        worker.numbers.resize(labels);
        worker.probes.resize(labels);
        worker.values.resize(labels * Width);
        worker.made.resize(labels);  // last, since its size stands for all
    }

    template <class Predicate>
    static Label* keep_unless(Label* first, Label* last, const Predicate& dropped) {
        Label* kept = first;
        for (; first != last; ++first) {
            const bool drop = dropped(*first);
            *kept = *first;
            kept += drop ? 0 : 1;
        }
        return kept;
    }

    bool quickly_covered(const Label& label) const {
        const Last& last = lasts_[label.node];
        bool covered = true;
        for (std::size_t i = 1; i < Width; ++i) covered &= static_cast<Value>(~last[i - 1]) <= label.f[i];
        return covered;
    }

    Label* keep_unless_quickly_covered(Worker& worker, Label* first, Label* last) const {
        Label* const kept = keep_unless(first, last, [&](const Label& label) { return quickly_covered(label); });
        if (stats_) {
            worker.counters.quick_tests += static_cast<std::size_t>(last - first);
            worker.counters.quick_hits += static_cast<std::size_t>(last - kept);
        }
        return kept;
    }

    // By a solution, or by the last label at its node.
    Label* keep_unless_plainly_covered(Worker& worker, std::span<Label> labels) const {
        const CheckTimer::Check check(worker.timer);
        const kernels::GoalFront<Value>& goal = worker.goal;
        Label* const first = labels.data();
        Label* last = keep_unless(first, first + labels.size(), [&](const Label& label) {
            return goal.template surely_covers<Width - 1>(&label.f[1]);
        });
        for (const Label& label : std::span(first, last)) {
            __builtin_prefetch(&nodes_[label.node]);
            __builtin_prefetch(&task_->network->forward.first[label.node]);
        }
        last = keep_unless_quickly_covered(worker, first, last);
        if constexpr (Width > 3 && Width - 1 <= kernels::kMaxTableDimensions) {
            last = keep_unless(first, last, [&](const Label& label) { return goal.covers(&label.f[1]); });
        }
        return last;
    }

    // By a label of the same key that was admitted after it.
    bool superseded(const Label& label) const {
        const Last& last = lasts_[label.node];
        bool differs = false;
        for (std::size_t i = 1; i < Width; ++i) differs |= static_cast<Value>(~last[i - 1]) != label.f[i];
        return differs & quickly_covered(label);
    }

    void observe(Worker& worker, const Label& label) const {
        const kernels::Storage& front = nodes_[label.node].front;
        const auto lanes = [&] { return fronts_.lanes_compared(front, &label.f[1]); };
        if (Width == 3) {
            worker.counters.lanes_compared += lanes();
            ++worker.counters.checks;
        } else {
            worker.counters.count_check(lanes);
        }
        if (task_->trace != nullptr) task_->trace->record(label.node, &label.f[1], fronts_.covers(front, &label.f[1]));
    }

    bool add_to_front(Worker& worker, const Label& label) {
        Node& node = nodes_[label.node];
        if (node.is_target) return true;
        if (Width > 2 && stats_) [[unlikely]]
            observe(worker, label);
        if constexpr (Width == 2) {
            if (quickly_covered(label)) return false;
        } else if constexpr (Width == 3) {
            if (!kernels::Staircase<Value>::insert(node.front, label.f[1], label.f[2], worker.arena)) return false;
        } else {
            if (!fronts_.insert(node.front, &label.f[1], worker.arena)) return false;
        }
        Last last;
        for (std::size_t i = 1; i < Width; ++i) last[i - 1] = ~label.f[i];
        lasts_[label.node] = last;
        return true;
    }

    // Plain: only sums, and no limits.
    template <bool Plain>
    std::size_t extend(Worker& worker, const Label label, std::uint32_t id, std::span<const Step> steps,
                       Label* __restrict out) const {
        const CheckTimer::Check check(worker.timer);
        const kernels::GoalFront<Value>& goal = worker.goal;
        std::size_t kept = 0;
        for (const Step& step : steps) {
            const Vector next = space.template extend<Plain>(label.f, step.by);
            bool wanted = !goal.template surely_covers<Width - 1>(&next[1]);
            if constexpr (!Plain) wanted &= space.within_limits(next);
            out[kept] = {next, step.head, id, step.link, label.zone};
            kept += wanted ? 1 : 0;
        }
        return kept;
    }

    void push(Worker& worker, const Label& label, Value key) const {
        if (label.key() == key) {
            worker.same_key.push_back(label);
        } else {
            worker.strip->queue.push(label);
        }
    }

    // Only a node's owner may look at its front, so labels for other strips leave before they are tested.
    std::size_t mail_to_other_strips(Worker& worker, std::size_t count) const {
        Label* const made = worker.made.data();
        std::uint32_t* const leaving = worker.numbers.data();
        const StripId* const strips = strip_of;
        const StripId own = worker.strip_id;
        std::size_t left = 0;
        for (std::uint32_t i = 0; i < count; ++i) {
            leaving[left] = i;
            left += strips[made[i].node] != own ? 1 : 0;
        }
        worker.tally.queued += static_cast<std::ptrdiff_t>(left);
        while (left-- > 0) {
            Label& label = made[leaving[left]];
            worker.outboxes[strips[label.node]].push_back(label);
            label = made[--count];
        }
        return count;
    }

    void deliver(Worker& worker, std::size_t count, Value key) const {
        enqueue(worker, {worker.made.data(), strip_of != nullptr ? mail_to_other_strips(worker, count) : count}, key);
    }

    void enqueue(Worker& worker, std::span<Label> made, Value key) const {
        if (task_->sieve != nullptr) return enqueue_sifted(worker, made, key);
        Label* const first = made.data();
        const std::span wanted = [&] {
            const CheckTimer::Check check(worker.timer);
            return std::span(first, keep_unless_quickly_covered(worker, first, first + made.size()));
        }();
        worker.tally.queued += std::ssize(wanted);
        worker.counters.labels_dominated -= wanted.size();
        for (const Label& label : wanted) push(worker, label, key);
    }

    // Few labels pass the sieve, so the others are never moved.
    std::span<const kernels::Probe> sift(Worker& worker, std::span<const Label> made) const {
        const CheckTimer::Check check(worker.timer);
        const kernels::ZoneSieve& sieve = *task_->sieve;
        kernels::Probe* const probes = worker.probes.data();
        std::size_t asked = 0;
        for (std::uint32_t i = 0; i < made.size(); ++i) {
            probes[asked] = {sieve.row_of(made[i].node), made[i].zone, i};
            __builtin_prefetch(probes[asked].row);
            space.write_floats(made[i].f, &worker.values[asked * Width]);
            asked += quickly_covered(made[i]) ? 0 : 1;
        }
        if (stats_) {
            worker.counters.quick_tests += made.size();
            worker.counters.quick_hits += made.size() - asked;
        }
        return {probes, sieve.scan.sift(sieve, {probes, asked}, worker.values.data(), Width)};
    }

    void enqueue_sifted(Worker& worker, std::span<const Label> made, Value key) const {
        const std::span passed = sift(worker, made);
        for (const kernels::Probe& probe : passed) {
            Label label = made[probe.label];
            label.zone = probe.zone;
            push(worker, label, key);
        }
        worker.tally.queued += std::ssize(passed);
        worker.counters.labels_dominated -= passed.size();
    }

    [[gnu::noinline]] void make_steps(Worker& worker, NodeId node) {
        worker.touched.push_back(node);
        worker.tally.effort += kEffortOfAFirstVisit;
        worker.tally.effort_of_first_visits += kEffortOfAFirstVisit;
        const Adjacency& arcs = task_->network->forward;
        auto* const steps =
            static_cast<Step*>(worker.arena.allocate(std::max(arcs.end(node) - arcs.begin(node), 1U) * sizeof(Step)));
        const auto here = space.bounds_at(node);
        Step* step = steps;
        for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
            step->head = arcs.head[arc];
            step->link = arcs.link[arc];
            step += space.step_for(here, step->head, arcs.cost(arc), step->by) ? 1 : 0;
        }
        nodes_[node].has_bundle = move_bundle_to_front(std::span(steps, step)) ? 1 : 0;
        nodes_[node].steps = steps;
        nodes_[node].step_count = static_cast<std::uint32_t>(step - steps);
    }

    const SearchTask* task_ = nullptr;
    bool stats_ = false, counts_sets_ = false, plain_ = false;
    kernels::ZeroedArray<Node> nodes_;
    kernels::ZeroedArray<Last> lasts_;
    kernels::Fronts<Value> fronts_;
    ParetoSetCounter<Value, Width> census_;
};

}  // namespace paretopath::pareto
