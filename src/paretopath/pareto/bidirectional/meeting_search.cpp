#include "paretopath/pareto/bidirectional/meeting_search.h"

#include <algorithm>
#include <cassert>

#include "paretopath/pareto/stats/pareto_set_counter.h"

namespace paretopath::pareto {
namespace {

constexpr std::size_t kSlice = 64, kStepsAtOnce = 256;
// Together, the sides meet twice for each slice. That pays in a search of some grains, for slices of some size, and
// while neither side has done much more than the other.
constexpr std::size_t kGrainsOfASideAlone = 2, kSlicesInAGrain = 600, kLargestSlice = 512, kPartsAhead = 8;
constexpr Cost kBeyondAll = Cost{1} << 32;

bool leads_on(const Horizon& horizon, Level level, Distance distance, Cost beyond) {
    const bool within_reach = distance + beyond < horizon.reach(level);
    return (level < horizon.open_levels()) & within_reach;
}

}  // namespace

const Adjacency& MeetingSearch::arcs_of(std::size_t side) const {
    return side == kForward ? task_->network->forward : task_->network->backward;
}

// In a sector without sums every distance is 0, and the levels give the order.
std::uint32_t MeetingSearch::bucket_of(Distance distance, Level level) const {
    return sector_->sums() == 0 ? level : distance >> kBucketBits;
}

Cost MeetingSearch::radius(std::size_t side) const {
    if (sides_[side].finished()) return kBeyondAll;
    return sector_->sums() == 0 ? 0 : Cost{sides_[side].next_bucket()} << kBucketBits;
}

void MeetingSearch::start(const SearchTask& task, const Sector& sector, Horizon& horizon, bool mark_the_way,
                          Counters& counters) {
    task_ = &task;
    sector_ = &sector;
    horizon_ = &horizon;
    counters_ = &counters;
    marks_ = mark_the_way;
    overflowed_ = false;
    for (Side& side : sides_) {
        side.start(task.network->node_count);
        side.effort = side.unexpanded = 0;
        side.slice.resize(kLargestSlice);
    }
    plant_roots();
    for (Side& side : sides_) side.timer.reset(stats_);
}

// All roots are settled before any is expanded, so that an arc between two of them is seen.
void MeetingSearch::plant_roots() {
    const LevelOf level_of(task_->network->bottlenecks);
    // Starting at the floor merges the labels that are wider than any whole path can be.
    const auto floor = static_cast<Level>(level_of.mask == 0 ? 0 : horizon_->floor(level_of.dimension));
    const auto root = [&](NodeId node) { return Label{bucket_of(0, floor), 0, floor, node, kNone, kNone, kNone}; };
    for (const NodeId target : task_->query.targets) sides_[kBackward].settle(root(target));
    const Label source = root(task_->query.source);
    sides_[kForward].settle(source);
    if (backward().reached(source.node)) join(kForward, source);
    expand(kForward, 0);
    expand(kBackward, 0);
    offer_joins();
}

bool MeetingSearch::advance(Effort effort) {
    bool finished = false;
    for (Side& side : sides_) side.timer.resume();
    for (const Effort until = this->effort() + effort; this->effort() < until && !finished; offer_joins()) {
        horizon_->update(radius(kForward) + radius(kBackward));
        const std::size_t behind = sides_[kBackward].effort < sides_[kForward].effort ? kBackward : kForward;
        if (horizon_->open_levels() > 0) {
            const std::size_t size = slice_for_both(behind);
            size > 0 ? step_together(size) : step(behind);
        } else if (marks_ && !backward().finished()) {
            step(kBackward);
        } else {
            finished = true;
        }
    }
    for (Side& side : sides_) {
        side.timer.pause();
        *counters_ += std::exchange(side.counters, {});
    }
    return finished;
}

void MeetingSearch::add_statistics() const {
    const std::size_t dimensions = task_->network->dimensions();
    for (const std::size_t s : {kForward, kBackward}) {
        const Side& side = sides_[s];
        counters_->seconds_dominance += side.timer.seconds();
        Costs costs(side.size() * dimensions);
        for (std::size_t id = 0; id < side.size(); ++id) {
            if (side[id].parent == kNone) continue;
            std::copy_n(&costs[side[id].parent * dimensions], dimensions, &costs[id * dimensions]);
            task_->network->extend(&costs[id * dimensions], arcs_of(s).cost(side[id].arc));
        }
        ParetoCounter counter(*isa_, costs, dimensions);
        std::vector<std::uint32_t> ids;
        for (std::size_t id = 0; id < side.size(); ++id) {
            if (side.first_at(side[id].node) != id) continue;
            side.list_labels(side[id].node, ids);
            counters_->sets.push_back({side[id].node, counter.count(ids)});
        }
    }
}

void MeetingSearch::step(std::size_t side) {
    const Cost beyond = radius(1 - side);
    settle_slice(side, kSlice, beyond);
    settle_doubtful();
    expand(side, beyond);
}

// 0 if one side should go alone.
std::size_t MeetingSearch::slice_for_both(std::size_t behind) {
    const Effort done = sides_[behind].effort;
    if (done < kGrainsOfASideAlone * pool_->grain() || sides_[1 - behind].effort - done > done / kPartsAhead) return 0;
    if (pool_->spare() == 0) return 0;
    const std::size_t size = std::min({sides_[kForward].open_bucket(), sides_[kBackward].open_bucket(), kLargestSlice});
    return size * kSlicesInAGrain >= pool_->grain() ? size : 0;
}

void MeetingSearch::step_together(std::size_t size) {
    const std::array beyond{radius(kBackward), radius(kForward)};
    pool_->for_each(2, [&](std::size_t side, std::size_t) { settle_slice(side, size, beyond[side]); });
    settle_doubtful();
    pool_->for_each(2, [&](std::size_t side, std::size_t) { expand(side, beyond[side]); });
}

// `beyond` is the other side's radius.
void MeetingSearch::settle_slice(std::size_t s, std::size_t size, Cost beyond) {
    Side& side = sides_[s];
    const bool marking = marks_ && s == kBackward;
    Effort effort = 0;
    const std::span<Label> slice = side.take(std::span(side.slice).first(size), [&](const Label& label) {
        ++effort;
        const bool onward = leads_on(*horizon_, label.level, label.distance, beyond);
        if (marking & !onward) side.doubtful.push_back(label);
        return onward;
    });
    side.effort += effort;
    settle(s, slice);
}

// Backward labels that lead no further still mark the way, if they have a partner.
void MeetingSearch::settle_doubtful() {
    std::vector<Label>& doubtful = sides_[kBackward].doubtful;
    std::erase_if(doubtful,
                  [&](const Label& label) { return !sides_[kForward].reached(label.node) || !has_partner(label); });
    settle(kBackward, doubtful);
    doubtful.clear();
}

void MeetingSearch::settle(std::size_t s, std::span<const Label> slice) {
    Side& side = sides_[s];
    const Adjacency& arcs = arcs_of(s);
    for (const Label& label : slice) {
        side.prefetch_place(label.node);
        __builtin_prefetch(&arcs.first[label.node]);
    }
    for (const Label& label : slice) {
        side.prefetch_labels(label.node);
        const ArcId first = arcs.begin(label.node);
        __builtin_prefetch(arcs.head.data() + first);
        __builtin_prefetch(arcs.cost(first));
        __builtin_prefetch(reinterpret_cast<const char*>(arcs.cost(first)) + 64);
    }
    for (const CheckTimer::Check check(side.timer); const Label& label : slice) {
        assert(label.bucket == bucket_of(label.distance, label.level));
        if (stats_) side.counters.lanes_compared += side.lanes_at(label.node);
        side.settle(label);
    }
    side.counters.checks += stats_ ? slice.size() : 0;
    side.effort += kEffortOfALabel * slice.size();
}

void MeetingSearch::expand(std::size_t side, Cost beyond) {
    switch (std::popcount(sector_->sums())) {
        case 1: return scan_arcs<1>(side, beyond);
        case 2: return scan_arcs<2>(side, beyond);
        default: return scan_arcs<0>(side, beyond);
    }
}

template <std::size_t Terms>
void MeetingSearch::scan_arcs(std::size_t s, Cost beyond) {
    Side& side = sides_[s];
    const std::size_t first = std::exchange(side.unexpanded, side.size());
    const Half& other = sides_[1 - s];
    const Adjacency& arcs = arcs_of(s);
    const NodeId* const heads = arcs.head.data();
    const std::size_t stride = arcs.dimensions;
    const LevelOf level_of(task_->network->bottlenecks);
    const Sector& sector = *sector_;
    const Horizon& horizon = *horizon_;
    std::size_t onward = 0;
    std::size_t meeting = 0;
    std::size_t scanned = 0;
    for (auto id = static_cast<std::uint32_t>(first); id < side.size(); ++id) {
        const Label label = side[id];
        // A label that is settled after a level has closed is on a wanted path of that level only if it has a partner.
        const bool on_the_way = marks_ && s == kBackward && other.reached(label.node) && has_partner(label);
        const Level levels = on_the_way ? horizon.levels() : horizon.open_levels();
        const ArcId begin = arcs.begin(label.node);
        const ArcId end = arcs.end(label.node);
        scanned += end - begin;
        if (side.onward.size() < kStepsAtOnce + (end - begin)) {
            side.onward.resize(kStepsAtOnce + 2 * std::size_t{end - begin});
            side.meeting.resize(side.onward.size());
        }
        Step* __restrict const onward_steps = side.onward.data();
        Step* __restrict const meeting_steps = side.meeting.data();
        const Cost* cost = arcs.cost(begin);
        for (ArcId arc = begin; arc < end; ++arc, cost += stride) {
            const Distance distance = std::min(label.distance + sector.length<Terms>(cost), kFarthest);
            const Level level = std::max(label.level, static_cast<Level>(level_of(cost)));
            const Distance reach =
                horizon.reach(level) & (0 - static_cast<Distance>((level < levels) & (heads[arc] != label.from)));
            onward_steps[onward] = meeting_steps[meeting] = {id, arc, distance, level};
            onward += distance + beyond < reach ? 1 : 0;
            meeting += ((distance < reach) & other.reached(heads[arc])) ? 1 : 0;
        }
        if (std::max(onward, meeting) >= kStepsAtOnce)
            take_steps(s, std::exchange(onward, 0), std::exchange(meeting, 0), beyond);
    }
    take_steps(s, onward, meeting, beyond);
    side.effort += scanned;
    side.counters.labels_expanded += side.size() - first;
    side.counters.labels_made += scanned;
    side.counters.labels_dominated += scanned - std::min(scanned, side.size() - first);
}

Half::Label MeetingSearch::label_after(std::size_t side, const Step& step) const {
    return {bucket_of(step.distance, step.level), step.distance, step.level, arcs_of(side).head[step.arc],
            sides_[side][step.label].node,        step.label,    step.arc};
}

void MeetingSearch::take_steps(std::size_t s, std::size_t onward, std::size_t meeting, Cost beyond) {
    const Half& other = sides_[1 - s];
    const NodeId* const heads = arcs_of(s).head.data();
    const auto meetings = std::span(sides_[s].meeting).first(meeting);
    for (const Step& step : meetings) other.prefetch_place(heads[step.arc]);
    for (const Step& step : std::span(sides_[s].onward).first(onward)) sides_[s].queue.push(label_after(s, step));
    for (const Step& step : meetings) other.prefetch_labels(heads[step.arc]);
    for (const CheckTimer::Check check(sides_[s].timer); const Step& step : meetings) {
        const Label label = label_after(s, step);
        if (!join(s, label) || !marks_ || s == kForward) continue;
        if (label.distance + beyond >= horizon_->reach(label.level)) sides_[s].queue.push(label);
    }
    sides_[s].counters.checks += stats_ ? meeting : 0;
    sides_[s].effort += onward + 2 * meeting;
}

// Calls visit(their label, the level of the join). The other side must have reached the node.
template <class Visit>
void MeetingSearch::for_each_partner(std::size_t side, const Label& label, const Visit& visit) const {
    if (!horizon_->wants(label.level, label.distance)) return;
    const Distance room = horizon_->reach(label.level) - label.distance;
    sides_[1 - side].for_each_below(label.node, room, horizon_->levels(), [&](const Half::Mark& theirs) {
        const Level level = std::max(label.level, theirs.level);
        if (horizon_->wants(level, label.distance + theirs.distance)) visit(theirs, level);
    });
}

bool MeetingSearch::has_partner(const Label& backward) const {
    bool any = false;
    for_each_partner(kBackward, backward, [&](const Half::Mark&, Level) { any = true; });
    return any;
}

// Returns whether the label has a partner.
bool MeetingSearch::join(std::size_t side, const Label& label) {
    bool any = false;
    for_each_partner(side, label, [&](const Half::Mark& theirs, Level level) {
        any = true;
        if (level < horizon_->open_levels()) sides_[side].joins.emplace_back(label, theirs.id);
    });
    return any;
}

void MeetingSearch::offer_joins() {
    for (const auto& [label, partner] : sides_[kForward].joins) offer(label, sides_[kBackward][partner]);
    for (const auto& [label, partner] : sides_[kBackward].joins) offer(sides_[kForward][partner], label);
    for (Side& side : sides_) side.joins.clear();
}

// Calls visit(arcs, arc) from the label back to its root, and returns the root's node.
template <class Visit>
NodeId MeetingSearch::trace(std::size_t side, const Label& from, const Visit& visit) const {
    const Label* label = &from;
    for (; label->parent != kNone; label = &sides_[side][label->parent]) visit(arcs_of(side), label->arc);
    return label->node;
}

[[gnu::noinline]] void MeetingSearch::offer(const Label& forward, const Label& backward) {
    const Network& network = *task_->network;
    std::array<Cost, kMaxDimensions> costs{};
    const auto add = [&](const Adjacency& arcs, ArcId arc) { network.extend(costs.data(), arcs.cost(arc)); };
    trace(kForward, forward, add);
    const NodeId target = trace(kBackward, backward, add);
    // A walk with a loop can cost more than any path, and then it stands in for none.
    for (std::uint32_t d = 0; d < network.dimensions(); ++d) overflowed_ |= costs[d] > kMaxPathCost;
    Path* const walk = horizon_->offer(std::span(costs).first(network.dimensions()));
    if (walk == nullptr) return;
    walk->target = target;
    if (!task_->with_links) return;
    const auto append = [&](const Adjacency& arcs, ArcId arc) { walk->links.push_back(arcs.link[arc]); };
    trace(kForward, forward, append);
    std::ranges::reverse(walk->links);
    trace(kBackward, backward, append);
}

}  // namespace paretopath::pareto
