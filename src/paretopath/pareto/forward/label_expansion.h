// The inner loops of label_search.h on one thread: closing a batch of labels, and expanding it.
//
// A label meets the dominance tests twice, and the cheap ones first:
//
//   when it is made     the grid of the goal front; the last label closed at its node; a round's sieve, if there is one
//   when it is closed   the first two again, as they have learnt since; the whole goal front; its node's closed set
//
// The grid alone is too coarse to catch every label that a solution covers. With three entries or fewer, those that it
// misses are so few that the whole goal front is asked only about candidates for a solution.
//
// Labels go through in batches, with a pass for each test. Whether a label is dominated cannot be predicted, so a pass
// keeps its survivors by arithmetic rather than by a branch, and fetches the memory of the next pass meanwhile.
#pragma once

#include <functional>

#include "kernels/label_sets/goal_front.h"
#include "paretopath/pareto/forward/search_state.h"
#include "paretopath/search/stats/check_timer.h"

namespace paretopath::pareto {

template <class Value, std::size_t Width>
class LabelExpansion {
public:
    using State = SearchState<Value, Width>;
    using Label = pareto::Label<Value, Width>;
    using OpenList = pareto::OpenList<Value, Width>;

    explicit LabelExpansion(State& state) : state_(state) {}

    // Prepares for a new search, whose state has been reset.
    void reset() {
        const ForwardTask& task = *state_.task;
        const auto is_unlimited = [](Cost limit) { return limit == kInfinite; };
        only_unlimited_sums_ = task.network->bottlenecks == 0 && std::ranges::all_of(task.limits, is_unlimited);
        stats_ = state_.context->stats || task.trace != nullptr;
        counts_sets_ = state_.context->stats;
        goal.reset(*state_.context->isa, Nodes::compared_entries(*task.network));
        timer.reset(state_.context->stats);
        meter.start(state_.monitor);
        effort_of_first_visits = 0;
        hand_over = nullptr;
    }

    void mark_targets() {
        for (const NodeId target : state_.task->query.targets) {
            state_.nodes[target].is_target = 1;
            touched.push_back(target);
        }
    }

    // Closes the labels that nothing covers, and copies them to `out`, which may be where they are. Returns the end of
    // the copies.
    Label* close(std::span<Label> labels, Label* out) {
        const std::span survivors(labels.data(), drop_cheaply_covered(labels));
        visit_nodes_of(survivors);
        const Label* const first_out = out;
        for (const CheckTimer::Check check(timer); const Label& label : survivors) {
            const bool closed = close(label);
            *out = label;
            out += closed ? 1 : 0;
        }
        counters.checks += stats_ ? labels.size() : 0;
        counters.labels_dominated += labels.size() - static_cast<std::size_t>(out - first_out);
        return out;
    }

    // Expands closed labels of one key. Their successors go to the open list, or to `same_key` if they have that key.
    void expand(std::span<const Label> labels, OpenList& open) {
        const Nodes& nodes = state_.nodes;
        for (const Label& label : labels) __builtin_prefetch(nodes[label.node].arcs);
        std::size_t made = 0;
        for (const Label& label : labels) {
            if (nodes.is_superseded(label)) {
                ++counters.labels_dominated;
                continue;
            }
            if (Space::overflowed(label.f)) return state_.monitor.end_with(Ending::overflow);
            const std::uint32_t number = state_.parent_links.append(parent_cursor, label.parent, label.link);
            typename Nodes::Node& node = nodes[label.node];
            ++node.expanded;
            if (node.is_target) candidates.push_back({label.f, label.node, number});
            if (counts_sets_ && !node.is_target) set_log_.labels.push_back({label.f, label.node});
            std::span<const ReducedArc> arcs(node.arcs, node.arc_count);
            if (node.has_bundle) [[unlikely]]
                arcs = without_bundle_of(arcs, label.link);
            if (made_.size() < made + arcs.size()) make_room(kMadeAtOnce + 2 * arcs.size());
            made += only_unlimited_sums_ ? make_successors<true>(label, number, arcs, made_.data() + made)
                                         : make_successors<false>(label, number, arcs, made_.data() + made);
            meter.add(arcs.size() + 1);
            ++counters.labels_expanded;
            counters.labels_made += arcs.size();
            counters.labels_dominated += arcs.size();  // enqueue() takes off those that survive
            if (made >= kMadeAtOnce) {
                enqueue_made(made, label.key(), open);
                made = 0;
            }
        }
        if (made > 0) enqueue_made(made, labels[0].key(), open);
    }

    // Tests labels that another thread has handed over, and puts the survivors into the open list.
    void receive(std::span<Label> labels, OpenList& open) {
        if (made_.size() < kMadeAtOnce) make_room(kMadeAtOnce);
        for (std::size_t first = 0; first < labels.size(); first += kMadeAtOnce)
            enqueue(labels.subspan(first, std::min(kMadeAtOnce, labels.size() - first)), kNoKey, open);
    }

    // These two bracket each stretch of work. After pause(), the monitor has this thread's effort, and other threads
    // may take over its nodes.
    void resume() { timer.resume(); }
    void pause() {
        count_sets();
        timer.pause();
        meter.report();
    }

    // For --stats: adds the labels that have been expanded to their nodes' Pareto sets. Call it between two keys.
    void count_sets() {
        if (set_log_.labels.empty()) return;
        timer.pause();
        {
            const PhaseTimer aside(counters, Phase::aside);
            state_.set_counter.count(set_log_);
        }
        timer.resume();
    }
    std::size_t uncounted_labels() const { return set_log_.labels.size(); }

    // Ends the search: adds this thread's counts to `total`, and frees all but the parent links.
    void finish(Counters& total) {
        if (counts_sets_) {
            const PhaseTimer aside(counters, Phase::aside);
            for (const NodeId node : touched) counters.sets.push_back(state_.set_counter.take(node));
        }
        for (const NodeId node : touched) state_.nodes.forget(node);
        if (state_.context->stats) counters.checks += counters.labels_made;
        counters.seconds_dominance = timer.seconds();
        total += counters;
        counters = {};
        touched.clear();
        same_key.clear();
        candidates.clear();
        set_log_.labels.clear();
        arena_.reset();
    }

    std::size_t bytes() const {
        return goal.bytes() + arena_.bytes() + parent_cursor.arena.bytes() + touched.size() * Nodes::kBytesOfANode +
               (same_key.size() + made_.size()) * sizeof(Label);
    }

    kernels::GoalFront<Value> goal;                  // the vectors of the solutions, without their keys
    std::vector<Label> same_key;                     // open labels of the current key, which bypass the open list
    std::vector<Solution<Value, Width>> candidates;  // expanded labels that are solutions unless one covers them
    std::vector<NodeId> touched;                     // the nodes that this thread was the first to write to
    kernels::ParentLinks::Cursor parent_cursor;
    EffortMeter meter;
    Effort effort_of_first_visits = 0;  // a part of the meter's effort
    Counters counters;
    CheckTimer timer;
    // Set only while other threads own some of the nodes. It is given the labels just made, takes away those for such
    // nodes, moves the rest to the front, and returns their number.
    std::function<std::size_t(std::span<Label>)> hand_over;

private:
    using Space = LabelSpace<Value, Width>;
    using Nodes = NodeTable<Value, Width>;
    using ReducedArc = typename Nodes::ReducedArc;

    static constexpr std::size_t kMadeAtOnce = 256;
    static constexpr Value kNoKey = std::numeric_limits<Value>::max();
    static constexpr Effort kEffortOfAFirstVisit = 64;  // its cache misses, in arcs scanned

    [[gnu::noinline]] void make_room(std::size_t labels) {
        probes_.resize(labels);
        probe_values_.resize(labels * Width);
        made_.resize(labels);  // last, so that it is never larger than the other two if an allocation fails
    }

    // Like std::remove_if, but without a branch.
    template <class Predicate>
    static Label* drop_if(Label* first, Label* last, const Predicate& dropped) {
        Label* kept = first;
        for (; first != last; ++first) {
            const bool drop = dropped(*first);
            *kept = *first;
            kept += drop ? 0 : 1;
        }
        return kept;
    }

    Label* drop_covered_by_last_closed(Label* first, Label* last) {
        const Nodes& nodes = state_.nodes;
        Label* const kept = drop_if(first, last, [&](const Label& label) { return nodes.last_closed_covers(label); });
        if (stats_) {
            counters.quick_tests += static_cast<std::size_t>(last - first);
            counters.quick_hits += static_cast<std::size_t>(last - kept);
        }
        return kept;
    }

    // Runs the tests that come before a node's closed set. The survivors move to the front; returns their end.
    Label* drop_cheaply_covered(std::span<Label> labels) {
        const CheckTimer::Check check(timer);
        Label* const first = labels.data();
        Label* last = drop_if(first, first + labels.size(),
                              [&](const Label& label) { return goal.template surely_covers<Width - 1>(&label.f[1]); });
        for (const Label& label : std::span(first, last)) {
            __builtin_prefetch(&state_.nodes[label.node]);
            __builtin_prefetch(&state_.task->network->forward.first[label.node]);
        }
        last = drop_covered_by_last_closed(first, last);
        // A goal front of more dimensions has no grid, so surely_covers() has asked the whole of it already.
        if constexpr (Width > 3 && Width - 1 <= kernels::kMaxGridDimensions)
            last = drop_if(first, last, [&](const Label& label) { return goal.covers(&label.f[1]); });
        return last;
    }

    // Fetches the closed sets of the labels' nodes, and reduces the arcs of the nodes that get their first label.
    void visit_nodes_of(std::span<const Label> labels) {
        const Nodes& nodes = state_.nodes;
        const Adjacency& arcs = state_.task->network->forward;
        bool any_first_visit = false;
        for (const Label& label : labels) {
            if (nodes[label.node].arcs != nullptr) {
                __builtin_prefetch(nodes[label.node].closed.data);
                continue;
            }
            any_first_visit = true;
            __builtin_prefetch(arcs.head.data() + arcs.begin(label.node));
            __builtin_prefetch(arcs.link.data() + arcs.begin(label.node));
            __builtin_prefetch(arcs.cost(arcs.begin(label.node)));
        }
        if (!any_first_visit) return;
        for (const Label& label : labels) {
            if (nodes[label.node].arcs == nullptr && !nodes[label.node].is_target) visit_first(label.node);
        }
    }

    [[gnu::noinline]] void visit_first(NodeId node) {
        touched.push_back(node);
        meter.add(kEffortOfAFirstVisit);
        effort_of_first_visits += kEffortOfAFirstVisit;
        state_.nodes.reduce_arcs(node, state_.task->network->forward, state_.space, arena_);
    }

    // A target keeps no closed set: the goal front does that job.
    bool close(const Label& label) {
        if (state_.nodes[label.node].is_target) return true;
        if (Width > 2 && stats_) [[unlikely]]
            record_check(label);
        return state_.nodes.close(label, arena_);
    }

    // Counts the label's check against its node's closed set for --stats, and records it for --record-checks.
    void record_check(const Label& label) {
        const kernels::Fronts<Value>& fronts = state_.nodes.fronts();
        const kernels::Storage& closed = state_.nodes[label.node].closed;
        const auto scan = [&] {
            return Scan{fronts.lanes_compared(closed, &label.f[1]), fronts.bytes_of_a_lane(closed)};
        };
        if (Width == 3) {
            counters.count_scan(scan());
            ++counters.checks;
        } else {
            counters.count_check(scan);
        }
        if (CheckTrace* const trace = state_.task->trace)
            trace->record(label.node, &label.f[1], fronts.covers(closed, &label.f[1]));
    }

    // Writes the label's successors that meet the limits and pass the goal front's grid, and returns their number.
    template <bool OnlyUnlimitedSums>
    std::size_t make_successors(const Label label, std::uint32_t number, std::span<const ReducedArc> arcs,
                                Label* __restrict out) {
        const CheckTimer::Check check(timer);
        const Space& space = state_.space;
        std::size_t kept = 0;
        for (const ReducedArc& arc : arcs) {
            const auto f = space.template extend<OnlyUnlimitedSums>(label.f, arc.cost);
            bool wanted = !goal.template surely_covers<Width - 1>(&f[1]);
            if constexpr (!OnlyUnlimitedSums) wanted &= space.within_limits(f);
            out[kept] = {f, arc.head, number, arc.link, label.zone};
            kept += wanted ? 1 : 0;
        }
        return kept;
    }

    // Only a node's owner may read its closed set, so labels are handed over before they are tested against it.
    void enqueue_made(std::size_t count, Value current_key, OpenList& open) {
        const std::size_t own = hand_over ? hand_over({made_.data(), count}) : count;
        enqueue({made_.data(), own}, current_key, open);
    }

    // Tests new labels against the last label closed at their nodes, and against the sieve, and queues the survivors.
    void enqueue(std::span<Label> labels, Value current_key, OpenList& open) {
        if (state_.task->round.sieve != nullptr) return enqueue_sifted(labels, current_key, open);
        Label* last = labels.data() + labels.size();
        {
            const CheckTimer::Check check(timer);
            last = drop_covered_by_last_closed(labels.data(), last);
        }
        const std::span survivors(labels.data(), last);
        counters.labels_dominated -= survivors.size();
        for (const Label& label : survivors) push(label, current_key, open);
    }

    void enqueue_sifted(std::span<const Label> labels, Value current_key, OpenList& open) {
        const std::span survivors = sift(labels);
        counters.labels_dominated -= survivors.size();
        for (const kernels::Probe& probe : survivors) {
            Label label = labels[probe.label];
            label.zone = probe.zone;
            push(label, current_key, open);
        }
    }

    // Returns a probe for each label that passes the quick test and the sieve. Few do, so the labels are not moved.
    std::span<const kernels::Probe> sift(std::span<const Label> labels) {
        const CheckTimer::Check check(timer);
        const kernels::ZoneSieve& sieve = *state_.task->round.sieve;
        const State& state = state_;
        kernels::Probe* const probes = probes_.data();
        std::size_t asked = 0;
        for (std::uint32_t i = 0; i < labels.size(); ++i) {
            probes[asked] = {sieve.row_of(labels[i].node), labels[i].zone, i};
            __builtin_prefetch(probes[asked].row);
            state.space.write_floats(labels[i].f, &probe_values_[asked * Width]);
            asked += state.nodes.last_closed_covers(labels[i]) ? 0 : 1;
        }
        if (stats_) {
            counters.quick_tests += labels.size();
            counters.quick_hits += labels.size() - asked;
        }
        return {probes, sieve.scan.sift(sieve, {probes, asked}, probe_values_.data(), Width)};
    }

    void push(const Label& label, Value current_key, OpenList& open) {
        if (label.key() == current_key) {
            same_key.push_back(label);
        } else {
            open.labels.push(label);
        }
    }

    State& state_;
    bool only_unlimited_sums_ = false, stats_ = false, counts_sets_ = false;
    kernels::Arena arena_;     // for closed sets and reduced arcs
    std::vector<Label> made_;  // successors on their way to the open list
    std::vector<kernels::Probe> probes_;
    std::vector<float> probe_values_;
    typename ParetoSetCounter<Value, Width>::Log set_log_;
};

}  // namespace paretopath::pareto
