// One breadth-first, label-correcting search: the part that ParetoBFS and BMT have in common.
//
// The labels are numbered as they are made, and that order is the queue. The papers test a new path for loops;
// here the dominance check does that too, since a path that returns to a node is covered by its own beginning.
#pragma once

#include <deque>

#include "kernels/label_sets/serial_label_set.h"
#include "paretopath/model/solver.h"
#include "paretopath/search/stats/check_timer.h"

namespace paretopath::pareto::baselines {

// Whether every label fits 32-bit lanes, even with a second one joined to it.
bool fits_32_bit_lanes(const Network& network);

// For a search that was cut short: drops the paths that one not yet seen may dominate. `optimum` is a lower bound on
// every path not yet seen.
void keep_proved(std::vector<Path>& paths, const Costs& optimum, std::size_t objectives);

template <class Lane>
using LaneVector = std::array<Lane, kMaxDimensions>;

template <class Lane>
class alignas(64) FifoSearch {
public:
    using Sets = kernels::SerialLabelSets<Lane>;
    using Set = typename Sets::Set;

    FifoSearch(const Model& model, const Adjacency& arcs, const ExecutionContext& context, CheckTimer& its_timer)
        : timer(its_timer),
          model_(model),
          arcs_(arcs),
          sets_(*context.isa, arcs.dimensions),
          dimensions_(arcs.dimensions),
          stats_(context.stats) {
        at_node_.reserve(model.network.node_count);
    }

    // Forgets the last search, and queues the empty path at the root.
    void start(NodeId root, const Budget& budget) {
        budget_ = &budget;
        limited_ = model_.limited();  // which differs from query to query
        out_of_time_ = false;
        for (const Record& record : records_) Sets::clear(at_node_[record.node]);
        records_.clear();
        values_.clear();
        arena_.reset();
        checks_sampled_ = next_ = 0;
        counters = {};
        add(root, LaneVector<Lane>{}.data(), kNone, kNone);
    }

    // Returns the counters of the search that has ended, with the sizes of its nodes' sets.
    const Counters& conclude() {
        if (!stats_) return counters;
        const PhaseTimer aside(counters, Phase::aside);
        for (std::size_t label = 0; label < records_.size(); ++label) {
            const NodeId node = records_[label].node;
            if (Sets::first_id(at_node_[node]) == label)
                counters.sets.push_back({node, static_cast<std::uint32_t>(Sets::size(at_node_[node]))});
        }
        return counters;
    }

    // These two say whether a node's set, or a front, covers the label, and they count and time that check. One step
    // can make any number of checks, so they also watch the time limit. Past it they call every label covered, which
    // ends the step; the caller must then ask out_of_time().
    bool covered_at(NodeId node, const Lane* label) {
        if (!count_check()) return true;
        return timer.wants_check() ? timed(NodeSetView{sets_, at_node_[node]}, label)
                                   : sets_.covers(at_node_[node], label);
    }
    template <class Front>
    bool covered_by(Front& front, const Lane* label) {
        if (!count_check()) return true;
        return timer.wants_check() ? timed(front, label) : front.covers(label);
    }
    bool out_of_time() const { return out_of_time_; }

    bool empty() const { return next_ == records_.size(); }
    std::uint32_t pop() { return next_++; }
    // Whether a later label has dominated this one.
    bool evicted(std::uint32_t label) const { return records_[label].evicted; }
    const Lane* values(std::uint32_t label) const { return &values_[label * dimensions_]; }
    NodeId node_of(std::uint32_t label) const { return records_[label].node; }
    std::uint32_t size() const { return static_cast<std::uint32_t>(records_.size()); }
    const Set& set_at(NodeId node) const { return at_node_[node]; }
    const Sets& sets() const { return sets_; }
    std::size_t bytes() const {
        return arena_.bytes() + records_.size() * (sizeof(Record) + dimensions_ * sizeof(Lane));
    }

    // Writes the costs of two paths in a row, and returns whether those are within the limits.
    template <class Other>
    bool join(const Lane* a, const Other* b, Lane* joined) const {
        for (std::uint32_t d = 0; d < dimensions_; ++d) {
            joined[d] = model_.network.is_bottleneck(d) ? std::max(a[d], static_cast<Lane>(b[d]))
                                                        : a[d] + static_cast<Lane>(b[d]);
        }
        return !limited_ || std::equal(joined, joined + dimensions_, model_.limits.begin(),
                                       [](Lane value, Cost limit) { return static_cast<Cost>(value) <= limit; });
    }

    // Calls visit(node, values, link) for each extension of the label that neither `goal_covers` nor the node's set
    // covers.
    template <class GoalCovers, class Visit>
    void expand(std::uint32_t label, const GoalCovers& goal_covers, const Visit& visit) {
        const NodeId node = records_[label].node;
        LaneVector<Lane> from;
        LaneVector<Lane> next;
        std::copy_n(values(label), dimensions_, from.begin());
        ++counters.labels_expanded;
        counters.labels_made += arcs_.end(node) - arcs_.begin(node);
        for (ArcId arc = arcs_.begin(node); arc < arcs_.end(node); ++arc) {
            if (!join(from.data(), arcs_.cost(arc), next.data()) || goal_covers(next.data()) ||
                covered_at(arcs_.head[arc], next.data())) {
                ++counters.labels_dominated;
            } else {
                visit(arcs_.head[arc], next.data(), arcs_.link[arc]);
            }
        }
    }

    // The paper's pareto_add, for a label known not to be covered. It joins the queue too.
    std::uint32_t add(NodeId node, const Lane* label, std::uint32_t parent, LinkId link) {
        const auto id = static_cast<std::uint32_t>(records_.size());
        if (id == kNone) throw std::bad_alloc();
        records_.push_back({node, parent, link, false});
        values_.insert(values_.end(), label, label + dimensions_);
        const CheckTimer::Check check(timer);
        sets_.add(at_node_[node], label, id, arena_, [&](std::uint64_t worse) { records_[worse].evicted = true; });
        return id;
    }

    // Appends the links from the label back to the root.
    void trace(std::uint32_t label, std::vector<LinkId>& links) const {
        for (; records_[label].parent != kNone; label = records_[label].parent) links.push_back(records_[label].link);
    }

    Counters counters;
    CheckTimer& timer;  // of its thread

private:
    struct Record {
        NodeId node;
        std::uint32_t parent;
        LinkId link;
        bool evicted;
    };

    struct NodeSetView {
        const Sets& sets;
        const Set& set;

        bool covers(const Lane* label) const { return sets.covers(set, label); }
        std::size_t lanes_compared(const Lane* label) const { return sets.lanes_compared(set, label); }
    };

    // Counts a check, and returns whether there is time for it.
    bool count_check() {
        constexpr std::uint64_t kChecksBetweenLooks = 1024;
        ++counters.checks;
        if (counters.checks % kChecksBetweenLooks == 0) [[unlikely]]
            out_of_time_ = budget_->time_is_up();
        return !out_of_time_;
    }

    // Makes a check that the timer measures. The last check of a timer's window also counts its lanes, for all the
    // checks since the previous window.
    template <class Front>
    [[gnu::noinline]] bool timed(Front&& front, const Lane* label) {
        const CheckTimer::Check check(timer);
        if (!timer.in_window()) {
            counters.count_scan({front.lanes_compared(label), sizeof(Lane)}, counters.checks - checks_sampled_);
            checks_sampled_ = counters.checks;
        }
        return front.covers(label);
    }

    const Model& model_;
    const Adjacency& arcs_;
    Sets sets_;
    std::size_t dimensions_;
    bool stats_, limited_ = false, out_of_time_ = false;
    const Budget* budget_ = nullptr;
    kernels::ZeroedArray<Set> at_node_;
    kernels::Arena arena_;
    std::vector<Record> records_;
    std::vector<Lane> values_;
    std::uint32_t next_ = 0;
    std::uint64_t checks_sampled_ = 0;
};

}  // namespace paretopath::pareto::baselines
