// The engine's inner loops: which labels are settled, and what they lead to. label_search.h decides when.
//
// Labels go through in batches, a pass for each test. A pass keeps its survivors by arithmetic rather than by a
// branch, since whether a label is dominated cannot be predicted, and the memory of the next pass is fetched meanwhile.
#pragma once

#include <cassert>

#include "kernels/goal_front.h"
#include "kernels/spin.h"
#include "kernels/trail.h"
#include "paretopath/pareto/label_space.h"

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
    struct alignas(64) Worker {
        kernels::RadixQueue<Label> queue;
        kernels::Arena arena;
        kernels::Trail::Cursor trail;
        std::vector<Label> batch, same_key, round, made;
        std::vector<NodeId> touched;
        std::vector<kernels::Probe> probes;  // of those in `made`, for the sieve
        std::vector<float> values;
        std::vector<Solution> found;  // not yet in the goal front
        Counters counters;
        Effort effort = 0;
        bool overflow = false, out_of_memory = false;
        alignas(64) std::atomic<std::size_t> taken = 0;  // of `batch`, by any thread
    };

    Space space;
    kernels::GoalFront<Value> goal;
    kernels::Trail trail;
    bool shared = false;  // several threads are at work

    void begin(const SearchTask& task, const Tuning& tuning, Worker& first) {
        const Network& network = *task.network;
        const std::size_t compared = Width - 1 <= kernels::kMaxTableDimensions ? Width - 1 : network.dimensions() - 1;
        task_ = &task;
        stats_ = tuning.stats || task.trace != nullptr;
        plain_ =
            network.bottlenecks == 0 && std::ranges::all_of(task.limits, [](Cost limit) { return limit == kInfinite; });
        nodes_.reserve(network.node_count);
        lasts_.reserve(network.node_count);
        fronts_ = kernels::Fronts<Value>(*tuning.isa, compared);
        goal.reset(*tuning.isa, compared);
        trail.clear();
        shared = false;
        for (const NodeId target : task.query.targets) {
            nodes_[target].is_target = true;
            first.touched.push_back(target);
        }
    }

    void forget_nodes(Worker& worker) {
        for (const NodeId node : worker.touched) {
            if (stats_) worker.counters.count_front(Width == 2 ? 1 : nodes_[node].front.size);
            nodes_[node] = {};
            lasts_[node] = {};
        }
        worker.touched.clear();
    }

    static std::size_t bytes(const Worker& w) {
        return w.queue.bytes() + w.arena.bytes() + w.trail.arena.bytes() +
               w.touched.size() * (sizeof(Node) + sizeof(Last)) +
               (w.batch.size() + w.round.size() + w.same_key.size() + w.made.size()) * sizeof(Label);
    }

    // Adds the labels that nothing covers to their nodes' fronts, and moves them to `kept`, which may be where they
    // are. Returns the end of those.
    Label* admit(Worker& worker, std::span<Label> labels, Label* kept) {
        Label* const first = labels.data();
        Label* last = keep_unless(first, first + labels.size(), [&](const Label& label) {
            return goal.template surely_covers<Width - 1>(&label.f[1]);
        });
        const Adjacency& arcs = task_->network->forward;
        for (const Label& label : std::span(first, last)) {
            __builtin_prefetch(&nodes_[label.node]);
            __builtin_prefetch(&arcs.first[label.node]);
        }
        last = keep_unless_quickly_covered(worker, first, last);
        if constexpr (Width > 3 && Width - 1 <= kernels::kMaxTableDimensions) {
            last = keep_unless(first, last, [&](const Label& label) { return goal.covers(&label.f[1]); });
        }
        for (const Label& label : std::span(first, shared ? first : last)) {
            const Node& node = nodes_[label.node];
            if (node.steps != nullptr) {
                __builtin_prefetch(node.front.data);
                continue;
            }
            __builtin_prefetch(arcs.head.data() + arcs.begin(label.node));
            __builtin_prefetch(arcs.link.data() + arcs.begin(label.node));
            __builtin_prefetch(arcs.cost(arcs.begin(label.node)));
        }
        const Label* const start = kept;
        for (const Label& label : std::span(first, last)) {
            const bool added = add_to_front(worker, label);
            *kept = label;
            kept += added ? 1 : 0;
        }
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
            worker.overflow |= Space::overflowed(label.f);
            if (worker.overflow) return;
            const std::uint32_t id = trail.append(worker.trail, label.parent, label.link);
            const Node& node = nodes_[label.node];
            if (node.is_target || task_->query.targets.empty()) worker.found.push_back({label.f, label.node, id});
            if (worker.made.size() < pending + node.step_count)
                worker.made.resize(kMadeAtOnce + 2 * std::size_t{node.step_count});
            Label* const out = worker.made.data() + pending;
            pending += plain_ ? extend<true>(label, id, node, out) : extend<false>(label, id, node, out);
            worker.effort += node.step_count + 1;
            ++worker.counters.labels_expanded;
            worker.counters.labels_made += node.step_count;
            worker.counters.labels_dominated += node.step_count;  // until they are queued
            if (pending >= kMadeAtOnce) enqueue(worker, std::exchange(pending, 0), label.key());
        }
        if (pending > 0) enqueue(worker, pending, labels[0].key());
    }

private:
    static constexpr std::size_t kMadeAtOnce = 256;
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
        std::uint32_t step_count;
        bool is_target;
    };
    // The label that was settled at a node last, inverted. One comparison with it decides many checks.
    using Tail = std::array<Value, Width - 1>;
    static constexpr bool kAtomicLast = sizeof(Tail) <= 8;  // so that threads can read it without the node's lock
    struct alignas(kAtomicLast ? sizeof(Tail) : sizeof(Value)) Last {
        Tail inverted;
    };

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

    Last last_at(NodeId node) const {
        if constexpr (kAtomicLast) {
            return std::atomic_ref(lasts_[node]).load(std::memory_order_relaxed);
        } else {
            return lasts_[node];
        }
    }

    bool quickly_covered(const Label& label) const {
        const Last last = last_at(label.node);
        bool covered = true;
        for (std::size_t i = 1; i < Width; ++i) covered &= static_cast<Value>(~last.inverted[i - 1]) <= label.f[i];
        return covered;
    }

    Label* keep_unless_quickly_covered(Worker& worker, Label* first, Label* last) const {
        if (shared && !kAtomicLast) return last;
        Label* const kept = keep_unless(first, last, [&](const Label& label) { return quickly_covered(label); });
        if (stats_) {
            worker.counters.quick_tests += static_cast<std::size_t>(last - first);
            worker.counters.quick_hits += static_cast<std::size_t>(last - kept);
        }
        return kept;
    }

    // By a label of the same key that was admitted after it.
    bool superseded(const Label& label) const {
        if (shared && !kAtomicLast) return false;
        const Last last = last_at(label.node);
        bool differs = false;
        for (std::size_t i = 1; i < Width; ++i) differs |= static_cast<Value>(~last.inverted[i - 1]) != label.f[i];
        return differs & quickly_covered(label);
    }

    [[gnu::noinline]] void observe(Worker& worker, const Label& label) const {
        const kernels::Storage& front = nodes_[label.node].front;
        ++worker.counters.checks;
        worker.counters.lanes_compared += fronts_.lanes_compared(front, &label.f[1]);
        if (task_->trace != nullptr) task_->trace->record(label.node, &label.f[1], fronts_.covers(front, &label.f[1]));
    }

    bool add_to_front(Worker& worker, const Label& label) {
        Node& node = nodes_[label.node];
        if (node.is_target) return true;
        const kernels::SpinGuard guard(shared ? &node.front.lock : nullptr);
        if (node.steps == nullptr) make_steps(worker, label.node);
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
        for (std::size_t i = 1; i < Width; ++i) last.inverted[i - 1] = ~label.f[i];
        if constexpr (kAtomicLast) {
            std::atomic_ref(lasts_[label.node]).store(last, std::memory_order_relaxed);
        } else {
            lasts_[label.node] = last;
        }
        return true;
    }

    // Plain: only sums, and no limits.
    template <bool Plain>
    std::size_t extend(const Label label, std::uint32_t id, const Node& node, Label* __restrict out) const {
        std::size_t kept = 0;
        for (const Step& step : std::span(node.steps, node.step_count)) {
            const Vector next = space.template extend<Plain>(label.f, step.by);
            bool wanted = !goal.template surely_covers<Width - 1>(&next[1]);
            if constexpr (!Plain) wanted &= space.within_limits(next);
            out[kept] = {next, step.head, id, step.link, label.zone};
            kept += wanted ? 1 : 0;
        }
        return kept;
    }

    void push(Worker& worker, const Label& label, Value key) const {
        assert(label.key() >= key);  // the bounds are consistent
        if (label.key() == key) {
            worker.same_key.push_back(label);
        } else {
            worker.queue.push(label);
        }
    }

    void enqueue(Worker& worker, std::size_t count, Value key) const {
        if (task_->sieve != nullptr) return enqueue_sifted(worker, count, key);
        Label* const first = worker.made.data();
        const std::span wanted(first, keep_unless_quickly_covered(worker, first, first + count));
        worker.counters.labels_dominated -= wanted.size();
        for (const Label& label : wanted) push(worker, label, key);
    }

    // Few labels pass the sieve, so the others are never moved.
    void enqueue_sifted(Worker& worker, std::size_t count, Value key) const {
        const kernels::ZoneSieve& sieve = *task_->sieve;
        if (worker.probes.size() < worker.made.size()) {
            worker.probes.resize(worker.made.size());
            worker.values.resize(worker.made.size() * Width);
        }
        Label* const made = worker.made.data();
        kernels::Probe* const probes = worker.probes.data();
        const bool may_look = !shared || kAtomicLast;
        std::size_t asked = 0;
        for (std::uint32_t i = 0; i < count; ++i) {
            probes[asked] = {sieve.row_of(made[i].node), made[i].zone, i};
            __builtin_prefetch(probes[asked].row);
            space.write_floats(made[i].f, &worker.values[asked * Width]);
            asked += may_look && quickly_covered(made[i]) ? 0 : 1;
        }
        const std::size_t passed = sieve.scan.sift(sieve, {probes, asked}, worker.values.data(), Width);
        for (const kernels::Probe& probe : std::span(probes, passed)) {
            Label label = made[probe.label];
            label.zone = probe.zone;
            push(worker, label, key);
        }
        worker.counters.labels_dominated -= passed;
        if (stats_ && may_look) {
            worker.counters.quick_tests += count;
            worker.counters.quick_hits += count - asked;
        }
    }

    [[gnu::noinline]] void make_steps(Worker& worker, NodeId node) {
        worker.touched.push_back(node);
        worker.effort += kEffortOfAFirstVisit;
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
        nodes_[node].steps = steps;
        nodes_[node].step_count = static_cast<std::uint32_t>(step - steps);
    }

    const SearchTask* task_ = nullptr;
    bool stats_ = false, plain_ = false;
    kernels::ZeroedArray<Node> nodes_;
    kernels::ZeroedArray<Last> lasts_;
    kernels::Fronts<Value> fronts_;
};

}  // namespace paretopath::pareto
