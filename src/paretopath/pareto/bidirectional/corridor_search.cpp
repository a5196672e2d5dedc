#include "paretopath/pareto/bidirectional/corridor_search.h"

#include <algorithm>
#include <cassert>

#include "paretopath/base/bits.h"
#include "paretopath/pareto/stats/pareto_set_counter.h"

namespace paretopath::pareto {

void Refinement::start(const SearchTask& task, const Sector& sector, Horizon& horizon, const Half& backward,
                       Counters& counters) {
    task_ = &task;
    sector_ = &sector;
    horizon_ = &horizon;
    backward_ = &backward;
    counters_ = &counters;
    effort_ = 0;
    timer_.reset(stats_);
    const Network& network = *task.network;
    compared_ = sector.sums() | network.bottlenecks;
    fronts_ = {*isa_, static_cast<std::size_t>(std::max(std::popcount(compared_), 2))};
    arena_.reset();
    queue_.clear();
    batch_.clear();
    settled_.clear();
    spots_.clear();
    ways_.clear();
    if (!backward.reached(task.query.source)) return;

    spot_of_.assign(backward.size(), kNone);
    costs_.assign(network.dimensions(), 0);
    for (const std::uint32_t d : Bits(network.bottlenecks)) costs_[d] = horizon.floor(d);
    queue_.push({0, 0, spot_at(task.query.source), kNone, kNone});
}

bool Refinement::advance(Effort effort) {
    const auto finished = [&] { return batch_.empty() && queue_.empty(); };
    timer_.resume();
    for (const Effort until = effort_ + effort; effort_ < until && !finished(); batch_.pop_back()) {
        if (batch_.empty()) {
            horizon_->update(0);
            queue_.pop_least(batch_);
        }
        settle(batch_.back());
    }
    timer_.pause();
    return finished();
}

void Refinement::add_statistics() const {
    counters_->seconds_dominance += timer_.seconds();
    std::vector<std::vector<std::uint32_t>> at_spot(spots_.size());
    for (std::uint32_t id = 0; id < settled_.size(); ++id) at_spot[settled_[id].spot].push_back(id + 1);
    ParetoCounter counter(*isa_, costs_, task_->network->dimensions());
    for (std::size_t spot = 0; spot < spots_.size(); ++spot) {
        if (!spots_[spot].is_target) counters_->sets.push_back({spots_[spot].node, counter.count(at_spot[spot])});
    }
}

std::uint32_t Refinement::spot_at(NodeId node) {
    const std::uint32_t first = backward_->first_at(node);
    std::uint32_t& spot = spot_of_[first];
    if (spot == kNone) {
        spot = static_cast<std::uint32_t>(spots_.size());
        spots_.push_back({node, (*backward_)[first].parent == kNone});
    }
    return spot;
}

void Refinement::list_ways(std::uint32_t spot, Distance from) {
    const NodeId node = spots_[spot].node;
    const Adjacency& arcs = task_->network->forward;
    const LevelOf level_of(task_->network->bottlenecks);
    const Horizon& horizon = *horizon_;
    const std::size_t first = ways_.size();
    for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
        const NodeId head = arcs.head[arc];
        if (!backward_->reached(head)) continue;
        const Distance length = sector_->length(arcs.cost(arc));
        const Distance there = std::min(from + length, kFarthest);
        const auto own_level = static_cast<Level>(level_of(arcs.cost(arc)));
        if (!horizon.wants(own_level, there)) continue;
        backward_->for_each_below(head, horizon.reach(own_level) - there, horizon.levels(),
                                  [&](const Half::Mark& mark) {
                                      const Level level = std::max(own_level, mark.level);
                                      if (horizon.wants(level, there + mark.distance))
                                          ways_.push_back({arc, spot_at(head), length, mark.distance, level});
                                  });
    }
    if (ways_.size() >= kNone) throw std::bad_alloc();
    effort_ += arcs.end(node) - arcs.begin(node);
    spots_[spot].serves_from = from;
    spots_[spot].first_way = static_cast<std::uint32_t>(first);
    spots_[spot].last_way = static_cast<std::uint32_t>(ways_.size());
}

bool Refinement::enter_front(std::uint32_t spot, const Cost* compared) {
    if (stats_) counters_->count_check([&] { return fronts_.lanes_compared(spots_[spot].front, compared); });
    const CheckTimer::Check check(timer_);
    return fronts_.insert(spots_[spot].front, compared, arena_);
}

void Refinement::settle(const Label& label) {
    const Network& network = *task_->network;
    const std::size_t dimensions = network.dimensions();
    effort_ += kEffortOfALabel;
    ++counters_->labels_made;
    std::array<Cost, kMaxDimensions> costs;     // NOLINT(*-member-init): filled as far as it is read
    std::array<Cost, kMaxDimensions> compared;  // NOLINT(*-member-init)
    std::copy_n(&costs_[std::uint32_t{label.parent + 1} * dimensions], dimensions, costs.begin());
    if (label.arc != kNone) network.extend(costs.data(), network.forward.cost(label.arc));
    std::size_t count = 0;
    bool within_limits = true;
    compared[0] = compared[1] = 0;
    for (const std::uint32_t d : Bits(compared_)) {
        compared[count++] = costs[d];
        within_limits &= costs[d] <= task_->limits[d];
    }
    if (!within_limits || !enter_front(label.spot, compared.data())) {
        ++counters_->labels_dominated;
        return;
    }
    if (settled_.size() + 1 == kNone) throw std::bad_alloc();
    settled_.push_back(label);
    costs_.insert(costs_.end(), costs.begin(), costs.begin() + static_cast<std::ptrdiff_t>(dimensions));
    ++counters_->labels_expanded;
    const auto id = static_cast<std::uint32_t>(settled_.size() - 1);
    spots_[label.spot].is_target ? offer(id, costs.data()) : expand(id, costs.data());
}

void Refinement::expand(std::uint32_t id, const Cost* costs) {
    const Label label = settled_[id];
    assert(backward_->reached(spots_[label.spot].node));  // it stays in the corridor
    if (label.distance < spots_[label.spot].serves_from) list_ways(label.spot, label.distance);
    const auto level = static_cast<Level>(LevelOf(task_->network->bottlenecks)(costs));
    const Way* way = ways_.data() + spots_[label.spot].first_way;
    const Way* const end = ways_.data() + spots_[label.spot].last_way;
    effort_ += static_cast<Effort>(end - way);
    while (way != end) {
        const Way& first = *way;
        const Distance there = std::min(label.distance + first.length, kFarthest);
        Distance best = kNone;
        for (; way != end && way->arc == first.arc; ++way) {
            const bool wanted = horizon_->wants(std::max(level, way->level), there + way->rest);
            best = std::min(best, wanted ? there + way->rest : kNone);
        }
        if (best != kNone) queue_.push({std::max(label.bucket, best >> kBucketBits), there, first.spot, id, first.arc});
    }
}

void Refinement::offer(std::uint32_t id, const Cost* costs) {
    Path* const walk = horizon_->offer({costs, task_->network->dimensions()});
    if (walk == nullptr) return;
    walk->target = spots_[settled_[id].spot].node;
    for (; task_->with_links && settled_[id].arc != kNone; id = settled_[id].parent)
        walk->links.push_back(task_->network->forward.link[settled_[id].arc]);
    std::ranges::reverse(walk->links);
}

std::size_t Refinement::bytes() const {
    return arena_.bytes() + queue_.bytes() + (settled_.size() + batch_.size()) * sizeof(Label) +
           costs_.size() * sizeof(Cost) + spots_.size() * sizeof(Spot) + ways_.size() * sizeof(Way);
}

}  // namespace paretopath::pareto
