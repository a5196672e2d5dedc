#include "paretopath/pareto/bidirectional/corridor_search.h"

#include <algorithm>
#include <cassert>

#include "paretopath/base/bits.h"
#include "paretopath/pareto/stats/pareto_set_counter.h"

namespace paretopath::pareto {

void CorridorSearch::start(const SearchTask& task, const Sector& sector, PruningBounds& bounds,
                           const SearchSide& backward, Counters& counters) {
    task_ = &task;
    sector_ = &sector;
    bounds_ = &bounds;
    backward_ = &backward;
    counters_ = &counters;
    effort_ = 0;
    timer_.reset(stats_);
    const Network& network = *task.network;
    compared_ = sector.sums() | network.bottlenecks;
    fronts_ = {*isa_, static_cast<std::size_t>(std::max(std::popcount(compared_), 2))};
    arena_.reset();
    open_.clear();
    batch_.clear();
    settled_.clear();
    nodes_.clear();
    arcs_.clear();
    if (!backward.reached(task.query.source)) return;

    node_numbers_.assign(backward.size(), kNone);
    costs_.assign(network.dimensions(), 0);
    for (const std::uint32_t d : Bits(network.bottlenecks)) costs_[d] = bounds.floor(d);
    open_.push({0, 0, number_of(task.query.source), kNone, kNone});
}

bool CorridorSearch::advance(Effort effort) {
    const auto finished = [&] { return batch_.empty() && open_.empty(); };
    timer_.resume();
    const Effort until = effort_ + effort;
    while (effort_ < until && !finished()) {
        if (batch_.empty()) {
            bounds_->update(0);
            open_.pop_least(batch_);
        }
        settle(batch_.back());
        batch_.pop_back();
    }
    timer_.pause();
    return finished();
}

void CorridorSearch::add_statistics() const {
    counters_->seconds_dominance += timer_.seconds();
    std::vector<std::vector<std::uint32_t>> at_node(nodes_.size());
    for (std::uint32_t id = 0; id < settled_.size(); ++id) at_node[settled_[id].corridor_node].push_back(id + 1);
    LabelListCounter counter(*isa_, costs_, task_->network->dimensions());
    for (std::size_t corridor_node = 0; corridor_node < nodes_.size(); ++corridor_node) {
        if (!nodes_[corridor_node].is_target)
            counters_->sets.push_back({nodes_[corridor_node].node, counter.count(at_node[corridor_node])});
    }
}

// Returns the node's place in the corridor, and gives it one if it has none. The backward side must have reached it.
std::uint32_t CorridorSearch::number_of(NodeId node) {
    const std::uint32_t first = backward_->first_at(node);
    std::uint32_t& corridor_node = node_numbers_[first];
    if (corridor_node == kNone) {
        corridor_node = static_cast<std::uint32_t>(nodes_.size());
        nodes_.push_back({node, (*backward_)[first].parent == kNone});
    }
    return corridor_node;
}

// Lists the arcs by which a label with the distance `from` can stay in the corridor.
void CorridorSearch::list_arcs(std::uint32_t corridor_node, Distance from) {
    const NodeId node = nodes_[corridor_node].node;
    const Adjacency& arcs = task_->network->forward;
    const FirstBottleneck bottleneck_of(task_->network->bottlenecks);
    const PruningBounds& bounds = *bounds_;
    const std::size_t first = arcs_.size();
    for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
        const NodeId head = arcs.head[arc];
        if (!backward_->reached(head)) continue;
        const Distance length = sector_->length(arcs.cost(arc));
        const Distance there = std::min(from + length, kFarthest);
        const auto arc_bottleneck = static_cast<BottleneckRank>(bottleneck_of(arcs.cost(arc)));
        if (!bounds.may_want(arc_bottleneck, there)) continue;
        backward_->for_each_below(head, bounds.distance_bound(arc_bottleneck) - there, bounds.bottleneck_bound(),
                                  [&](const SearchSide::LabelSummary& partner) {
                                      const BottleneckRank bottleneck = std::max(arc_bottleneck, partner.bottleneck);
                                      if (bounds.may_want(bottleneck, there + partner.distance))
                                          arcs_.push_back({arc, number_of(head), length, partner.distance, bottleneck});
                                  });
    }
    if (arcs_.size() >= kNone) throw std::bad_alloc();
    effort_ += arcs.end(node) - arcs.begin(node);
    nodes_[corridor_node].serves_from = from;
    nodes_[corridor_node].first_arc = static_cast<std::uint32_t>(first);
    nodes_[corridor_node].last_arc = static_cast<std::uint32_t>(arcs_.size());
}

bool CorridorSearch::enter_front(std::uint32_t corridor_node, const Cost* compared) {
    kernels::Storage& front = nodes_[corridor_node].front;
    const auto scan = [&] { return Scan{fronts_.lanes_compared(front, compared), fronts_.bytes_of_a_lane(front)}; };
    if (stats_) counters_->count_check(scan);
    const CheckTimer::Check check(timer_);
    return fronts_.insert(front, compared, arena_);
}

// Closes the label unless it breaks a limit or one at its node covers it, and then expands it or offers it.
void CorridorSearch::settle(const Label& label) {
    const Network& network = *task_->network;
    const std::size_t dimensions = network.dimensions();
    effort_ += kEffortOfALabel;
    ++counters_->labels_made;
    std::array<Cost, kMaxDimensions> costs;                // NOLINT(*-member-init): filled as far as it is read
    std::array<Cost, kMaxDimensions> compared;             // NOLINT(*-member-init)
    const std::uint32_t parents_place = label.parent + 1;  // kNone wraps to 0, the place of the empty path
    std::copy_n(&costs_[parents_place * dimensions], dimensions, costs.begin());
    if (label.arc != kNone) network.extend(costs.data(), network.forward.cost(label.arc));
    std::size_t count = 0;
    bool within_limits = true;
    compared[0] = compared[1] = 0;
    for (const std::uint32_t d : Bits(compared_)) {
        compared[count] = costs[d];
        ++count;
        within_limits &= costs[d] <= task_->limits[d];
    }
    const bool closed = within_limits && enter_front(label.corridor_node, compared.data());
    if (!closed) {
        ++counters_->labels_dominated;
        return;
    }
    if (settled_.size() + 1 == kNone) throw std::bad_alloc();
    settled_.push_back(label);
    costs_.insert(costs_.end(), costs.begin(), costs.begin() + static_cast<std::ptrdiff_t>(dimensions));
    ++counters_->labels_expanded;
    const auto id = static_cast<std::uint32_t>(settled_.size() - 1);
    nodes_[label.corridor_node].is_target ? offer(id, costs.data()) : expand(id, costs.data());
}

// Queues the label's extension along each corridor arc on which it has a partner, keyed by its shortest join.
void CorridorSearch::expand(std::uint32_t id, const Cost* costs) {
    const Label label = settled_[id];
    assert(backward_->reached(nodes_[label.corridor_node].node));  // it stays in the corridor
    if (label.distance < nodes_[label.corridor_node].serves_from) list_arcs(label.corridor_node, label.distance);
    const auto bottleneck = static_cast<BottleneckRank>(FirstBottleneck(task_->network->bottlenecks)(costs));
    const CorridorArc* next = arcs_.data() + nodes_[label.corridor_node].first_arc;
    const CorridorArc* const end = arcs_.data() + nodes_[label.corridor_node].last_arc;
    effort_ += static_cast<Effort>(end - next);
    while (next != end) {
        const CorridorArc& first = *next;
        const Distance there = std::min(label.distance + first.length, kFarthest);
        Distance best = kNone;
        for (; next != end && next->arc == first.arc; ++next) {
            const bool wanted = bounds_->may_want(std::max(bottleneck, next->bottleneck), there + next->rest);
            best = std::min(best, wanted ? there + next->rest : kNone);
        }
        if (best != kNone)
            open_.push({std::max(label.bucket, best >> kBucketBits), there, first.corridor_node, id, first.arc});
    }
}

void CorridorSearch::offer(std::uint32_t id, const Cost* costs) {
    Path* const walk = bounds_->offer({costs, task_->network->dimensions()});
    if (walk == nullptr) return;
    walk->target = nodes_[settled_[id].corridor_node].node;
    for (; task_->with_links && settled_[id].arc != kNone; id = settled_[id].parent)
        walk->links.push_back(task_->network->forward.link[settled_[id].arc]);
    std::ranges::reverse(walk->links);
}

std::size_t CorridorSearch::bytes() const {
    return arena_.bytes() + open_.bytes() + (settled_.size() + batch_.size()) * sizeof(Label) +
           costs_.size() * sizeof(Cost) + nodes_.size() * sizeof(CorridorNode) + arcs_.size() * sizeof(CorridorArc);
}

}  // namespace paretopath::pareto
