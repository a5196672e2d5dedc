#include "paretopath/pareto/meeting_search.h"

#include <algorithm>
#include <cassert>

namespace paretopath::pareto {
namespace {

constexpr std::size_t kStepsAtOnce = 256;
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
    efforts_ = {};
    for (Half& side : sides_) side.start(task.network->node_count);
    plant_roots();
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
    expand(kForward, 0, 0);
    expand(kBackward, 0, 0);
}

bool MeetingSearch::advance(Effort effort) {
    for (const Effort until = this->effort() + effort; this->effort() < until;) {
        horizon_->update(radius(kForward) + radius(kBackward));
        if (horizon_->open_levels() > 0) {
            settle_slice(efforts_[kBackward] < efforts_[kForward] ? kBackward : kForward);
        } else if (marks_ && !backward().finished()) {
            settle_slice(kBackward);
        } else {
            for (const Half& side : sides_) {
                if (stats_) side.count_fronts(*counters_);
            }
            return true;
        }
    }
    return false;
}

void MeetingSearch::settle_slice(std::size_t s) {
    Half& side = sides_[s];
    const Adjacency& arcs = arcs_of(s);
    const Cost beyond = radius(1 - s);
    const bool marking = marks_ && s == kBackward;
    Effort effort = 0;
    const std::span<Label> slice = side.take(slice_, [&](const Label& label) {
        ++effort;
        const bool onward = leads_on(*horizon_, label.level, label.distance, beyond);
        return (marking & sides_[kForward].reached(label.node) & !onward) ? has_partner(label) : onward;
    });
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
    const std::size_t first = side.size();
    for (const Label& label : slice) {
        assert(label.bucket == bucket_of(label.distance, label.level));
        if (stats_) counters_->lanes_compared += side.lanes_at(label.node);
        side.settle(label);
    }
    counters_->checks += stats_ ? slice.size() : 0;
    efforts_[s] += effort + kEffortOfALabel * slice.size();
    expand(s, first, beyond);
}

// The side's labels from `first` on. `beyond` is the other side's radius.
void MeetingSearch::expand(std::size_t side, std::size_t first, Cost beyond) {
    switch (std::popcount(sector_->sums())) {
        case 1: return scan_arcs<1>(side, first, beyond);
        case 2: return scan_arcs<2>(side, first, beyond);
        default: return scan_arcs<0>(side, first, beyond);
    }
}

template <std::size_t Terms>
void MeetingSearch::scan_arcs(std::size_t s, std::size_t first, Cost beyond) {
    const Half& side = sides_[s];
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
        if (onward_.size() < kStepsAtOnce + (end - begin)) {
            onward_.resize(kStepsAtOnce + 2 * std::size_t{end - begin});
            meeting_.resize(onward_.size());
        }
        Step* __restrict const onward_steps = onward_.data();
        Step* __restrict const meeting_steps = meeting_.data();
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
    efforts_[s] += scanned;
    counters_->labels_expanded += side.size() - first;
    counters_->labels_made += scanned;
    counters_->labels_dominated += scanned - std::min(scanned, side.size() - first);
}

Half::Label MeetingSearch::label_after(std::size_t side, const Step& step) const {
    return {bucket_of(step.distance, step.level), step.distance, step.level, arcs_of(side).head[step.arc],
            sides_[side][step.label].node,        step.label,    step.arc};
}

void MeetingSearch::take_steps(std::size_t s, std::size_t onward, std::size_t meeting, Cost beyond) {
    const Half& other = sides_[1 - s];
    const NodeId* const heads = arcs_of(s).head.data();
    const auto meetings = std::span(meeting_).first(meeting);
    for (const Step& step : meetings) other.prefetch_place(heads[step.arc]);
    for (const Step& step : std::span(onward_).first(onward)) sides_[s].queue.push(label_after(s, step));
    for (const Step& step : meetings) other.prefetch_labels(heads[step.arc]);
    for (const Step& step : meetings) {
        const Label label = label_after(s, step);
        if (!join(s, label) || !marks_ || s == kForward) continue;
        if (label.distance + beyond >= horizon_->reach(label.level)) sides_[s].queue.push(label);
    }
    counters_->checks += stats_ ? meeting : 0;
    efforts_[s] += onward + 2 * meeting;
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
        if (level >= horizon_->open_levels()) return;
        const Label& partner = sides_[1 - side][theirs.id];
        side == kForward ? offer(label, partner) : offer(partner, label);
    });
    return any;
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
