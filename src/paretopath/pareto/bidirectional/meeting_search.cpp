#include "paretopath/pareto/bidirectional/meeting_search.h"

#include <algorithm>
#include <cassert>

#include "paretopath/pareto/stats/pareto_set_counter.h"

namespace paretopath::pareto {
namespace {

constexpr std::size_t kSlice = 64, kExtensionsAtOnce = 256;
// On two threads the sides wait for each other twice for each slice. That pays once a side has cost this many grains,
// for slices of at least this part of a grain, and while neither side is ahead by more than this part of the effort.
constexpr std::size_t kGrainsOfASideAlone = 2, kSlicesInAGrain = 600, kLargestSlice = 512, kPartsAhead = 8;
constexpr Cost kBeyondAll = Cost{1} << 32;  // the radius of a side that has no labels left

// Whether a label passes the test for pruning.
bool leads_on(const PruningBounds& bounds, BottleneckRank bottleneck, Distance distance, Cost other_radius) {
    const bool within_bound = distance + other_radius < bounds.distance_bound(bottleneck);
    return (bottleneck < bounds.open_bottleneck_bound()) & within_bound;
}

}  // namespace

const Adjacency& MeetingSearch::arcs_of(std::size_t side) const {
    return side == kForward ? task_->network->forward : task_->network->backward;
}

// In a sector without sums every distance is 0, so labels are taken in order of their bottlenecks.
std::uint32_t MeetingSearch::bucket_of(Distance distance, BottleneckRank bottleneck) const {
    return sector_->sums() == 0 ? bottleneck : distance >> kBucketBits;
}

Cost MeetingSearch::radius(std::size_t side) const {
    if (sides_[side].finished()) return kBeyondAll;
    return sector_->sums() == 0 ? 0 : Cost{sides_[side].next_bucket()} << kBucketBits;
}

void MeetingSearch::start(const SearchTask& task, const Sector& sector, PruningBounds& bounds, bool keep_corridor,
                          Counters& counters) {
    task_ = &task;
    sector_ = &sector;
    bounds_ = &bounds;
    counters_ = &counters;
    keeps_corridor_ = keep_corridor;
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
    const FirstBottleneck bottleneck_of(task_->network->bottlenecks);
    // No whole path is wider than the floor. Starting there makes labels equal that differ only in being wider still.
    const auto floor =
        static_cast<BottleneckRank>(bottleneck_of.mask == 0 ? 0 : bounds_->floor(bottleneck_of.dimension));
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
    const Effort until = this->effort() + effort;
    while (this->effort() < until && !finished) {
        bounds_->update(radius(kForward) + radius(kBackward));
        const std::size_t behind = sides_[kBackward].effort < sides_[kForward].effort ? kBackward : kForward;
        if (bounds_->open_bottleneck_bound() > 0) {
            const std::size_t size = slice_for_both(behind);
            size > 0 ? step_together(size) : step(behind);
        } else if (keeps_corridor_ && !backward().finished()) {
            step(kBackward);
        } else {
            finished = true;
        }
        offer_joins();
    }
    for (Side& side : sides_) {
        side.timer.pause();
        for (const CountField& field : kCountFields) {
            counters_->*field.member += side.counters.*field.member;
            side.counters.*field.member = 0;
        }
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
        LabelListCounter counter(*isa_, costs, dimensions);
        std::vector<std::uint32_t> ids;
        for (std::size_t id = 0; id < side.size(); ++id) {
            if (side.first_at(side[id].node) != id) continue;
            side.list_labels(side[id].node, ids);
            counters_->sets.push_back({side[id].node, counter.count(ids)});
        }
    }
}

// Settles a slice of one side, and scans its arcs.
void MeetingSearch::step(std::size_t side) {
    const Cost other_radius = radius(1 - side);
    settle_slice(side, kSlice, other_radius);
    settle_those_with_partners();
    expand(side, other_radius);
}

// The size of the slices if both sides should step at once on two threads, and otherwise 0.
std::size_t MeetingSearch::slice_for_both(std::size_t behind) {
    const Effort done = sides_[behind].effort;
    if (done < kGrainsOfASideAlone * pool_->grain() || sides_[1 - behind].effort - done > done / kPartsAhead) return 0;
    if (pool_->spare() == 0) return 0;
    const std::size_t size = std::min({sides_[kForward].open_bucket(), sides_[kBackward].open_bucket(), kLargestSlice});
    return size * kSlicesInAGrain >= pool_->grain() ? size : 0;
}

void MeetingSearch::step_together(std::size_t size) {
    const std::array other_radius{radius(kBackward), radius(kForward)};
    pool_->for_each(2, [&](std::size_t side, std::size_t) { settle_slice(side, size, other_radius[side]); });
    settle_those_with_partners();
    pool_->for_each(2, [&](std::size_t side, std::size_t) { expand(side, other_radius[side]); });
}

// Takes labels from the open list until `size` have passed the test for pruning, and settles those.
void MeetingSearch::settle_slice(std::size_t s, std::size_t size, Cost other_radius) {
    Side& side = sides_[s];
    const bool keeps_partnered = keeps_corridor_ && s == kBackward;
    Effort effort = 0;
    const std::span<Label> slice = side.take(std::span(side.slice).first(size), [&](const Label& label) {
        ++effort;
        const bool onward = leads_on(*bounds_, label.bottleneck, label.distance, other_radius);
        if (keeps_partnered & !onward) side.pruned.push_back(label);
        return onward;
    });
    side.effort += effort;
    settle(s, slice);
}

// Settles the backward labels that failed the test for pruning, but belong to the corridor.
void MeetingSearch::settle_those_with_partners() {
    std::vector<Label>& pruned = sides_[kBackward].pruned;
    std::erase_if(pruned,
                  [&](const Label& label) { return !sides_[kForward].reached(label.node) || !has_partner(label); });
    settle(kBackward, pruned);
    pruned.clear();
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
        assert(label.bucket == bucket_of(label.distance, label.bottleneck));
        if (stats_) side.counters.count_scan(side.scan_at(label.node));
        side.settle(label);
    }
    side.counters.checks += stats_ ? slice.size() : 0;
    side.effort += kEffortOfALabel * slice.size();
}

void MeetingSearch::expand(std::size_t side, Cost other_radius) {
    switch (std::popcount(sector_->sums())) {
        case 1: return scan_arcs<1>(side, other_radius);
        case 2: return scan_arcs<2>(side, other_radius);
        default: return scan_arcs<0>(side, other_radius);
    }
}

// Extends the side's newly settled labels along their arcs.
template <std::size_t Terms>
void MeetingSearch::scan_arcs(std::size_t s, Cost other_radius) {
    Side& side = sides_[s];
    const std::size_t first = side.unexpanded;
    side.unexpanded = side.size();
    const SearchSide& other = sides_[1 - s];
    const Adjacency& arcs = arcs_of(s);
    const NodeId* const heads = arcs.head.data();
    const std::size_t stride = arcs.dimensions;
    const FirstBottleneck bottleneck_of(task_->network->bottlenecks);
    const Sector& sector = *sector_;
    const PruningBounds& bounds = *bounds_;
    std::size_t onward = 0;
    std::size_t meeting = 0;
    std::size_t scanned = 0;
    for (auto id = static_cast<std::uint32_t>(first); id < side.size(); ++id) {
        const Label label = side[id];
        // Extensions to a bottleneck whose joins are complete matter only to the corridor. The radii have passed such a
        // path's distance, so a label that is settled this late lies on one only if it has a partner.
        const bool in_corridor = keeps_corridor_ && s == kBackward && other.reached(label.node) && has_partner(label);
        const BottleneckRank bottleneck_bound =
            in_corridor ? bounds.bottleneck_bound() : bounds.open_bottleneck_bound();
        const ArcId begin = arcs.begin(label.node);
        const ArcId end = arcs.end(label.node);
        scanned += end - begin;
        if (side.onward.size() < kExtensionsAtOnce + (end - begin)) {
            side.onward.resize(kExtensionsAtOnce + 2 * std::size_t{end - begin});
            side.meeting.resize(side.onward.size());
        }
        Extension* __restrict const onward_list = side.onward.data();
        Extension* __restrict const meeting_list = side.meeting.data();
        const Cost* cost = arcs.cost(begin);
        for (ArcId arc = begin; arc < end; ++arc, cost += stride) {
            const Distance distance = std::min(label.distance + sector.length<Terms>(cost), kFarthest);
            const BottleneckRank bottleneck =
                std::max(label.bottleneck, static_cast<BottleneckRank>(bottleneck_of(cost)));
            // The bound is masked to zero for a bottleneck that is too narrow, and for the arc that turns back.
            const Distance bound =
                bounds.distance_bound(bottleneck) &
                (0 - static_cast<Distance>((bottleneck < bottleneck_bound) & (heads[arc] != label.from)));
            onward_list[onward] = meeting_list[meeting] = {id, arc, distance, bottleneck};
            onward += distance + other_radius < bound ? 1 : 0;
            meeting += ((distance < bound) & other.reached(heads[arc])) ? 1 : 0;
        }
        if (std::max(onward, meeting) >= kExtensionsAtOnce) {
            use_extensions(s, onward, meeting, other_radius);
            onward = meeting = 0;
        }
    }
    use_extensions(s, onward, meeting, other_radius);
    side.effort += scanned;
    side.counters.labels_expanded += side.size() - first;
    side.counters.labels_made += scanned;
    side.counters.labels_dominated += scanned - std::min(scanned, side.size() - first);
}

SearchSide::Label MeetingSearch::label_after(std::size_t side, const Extension& extension) const {
    return {bucket_of(extension.distance, extension.bottleneck),
            extension.distance,
            extension.bottleneck,
            arcs_of(side).head[extension.arc],
            sides_[side][extension.label].node,
            extension.label,
            extension.arc};
}

// Queues the first `onward` extensions of that list, and joins the first `meeting` of the other.
void MeetingSearch::use_extensions(std::size_t s, std::size_t onward, std::size_t meeting, Cost other_radius) {
    const SearchSide& other = sides_[1 - s];
    const NodeId* const heads = arcs_of(s).head.data();
    const auto meetings = std::span(sides_[s].meeting).first(meeting);
    for (const Extension& extension : meetings) other.prefetch_place(heads[extension.arc]);
    for (const Extension& extension : std::span(sides_[s].onward).first(onward))
        sides_[s].open.push(label_after(s, extension));
    for (const Extension& extension : meetings) other.prefetch_labels(heads[extension.arc]);
    for (const CheckTimer::Check check(sides_[s].timer); const Extension& extension : meetings) {
        const Label label = label_after(s, extension);
        const bool has_partner = join(s, label);
        if (!has_partner || !keeps_corridor_ || s == kForward) continue;
        const bool is_queued = label.distance + other_radius < bounds_->distance_bound(label.bottleneck);
        if (!is_queued) sides_[s].open.push(label);
    }
    sides_[s].counters.checks += stats_ ? meeting : 0;
    sides_[s].effort += onward + 2 * meeting;
}

// Calls visit(partner, bottleneck of the join) for each partner of the label. The other side must have reached its
// node.
template <class Visit>
void MeetingSearch::for_each_partner(std::size_t side, const Label& label, const Visit& visit) const {
    if (!bounds_->may_want(label.bottleneck, label.distance)) return;
    const Distance room = bounds_->distance_bound(label.bottleneck) - label.distance;
    sides_[1 - side].for_each_below(label.node, room, bounds_->bottleneck_bound(),
                                    [&](const SearchSide::LabelSummary& theirs) {
                                        const BottleneckRank bottleneck = std::max(label.bottleneck, theirs.bottleneck);
                                        if (bounds_->may_want(bottleneck, label.distance + theirs.distance))
                                            visit(theirs, bottleneck);
                                    });
}

bool MeetingSearch::has_partner(const Label& backward) const {
    bool any = false;
    for_each_partner(kBackward, backward, [&](const SearchSide::LabelSummary&, BottleneckRank) { any = true; });
    return any;
}

// Notes the joins of the label that can still be new solutions, and returns whether it has any partner.
bool MeetingSearch::join(std::size_t side, const Label& label) {
    bool any = false;
    for_each_partner(side, label, [&](const SearchSide::LabelSummary& theirs, BottleneckRank bottleneck) {
        any = true;
        if (bottleneck < bounds_->open_bottleneck_bound()) sides_[side].joins.emplace_back(label, theirs.id);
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

// Adds up the real costs of the walk that two labels make, and offers it as a solution.
[[gnu::noinline]] void MeetingSearch::offer(const Label& forward, const Label& backward) {
    const Network& network = *task_->network;
    std::array<Cost, kMaxDimensions> costs{};
    const auto add = [&](const Adjacency& arcs, ArcId arc) { network.extend(costs.data(), arcs.cost(arc)); };
    trace(kForward, forward, add);
    const NodeId target = trace(kBackward, backward, add);
    // A walk with a loop can cost more than any path may. It is then refused, although it may have covered a path.
    for (std::uint32_t d = 0; d < network.dimensions(); ++d) overflowed_ |= costs[d] > kMaxPathCost;
    Path* const walk = bounds_->offer(std::span(costs).first(network.dimensions()));
    if (walk == nullptr) return;
    walk->target = target;
    if (!task_->with_links) return;
    const auto append = [&](const Adjacency& arcs, ArcId arc) { walk->links.push_back(arcs.link[arc]); };
    trace(kForward, forward, append);
    std::ranges::reverse(walk->links);
    trace(kBackward, backward, append);
}

}  // namespace paretopath::pareto
