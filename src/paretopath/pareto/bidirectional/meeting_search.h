// The search of one sector from both ends: a bidirectional Dijkstra with two criteria, distance and bottleneck.
//
// Problem    For each wanted path (pruning_bounds.h), offer a solution that covers it in distance and bottleneck. If
//            the corridor search follows, also leave it a heuristic: at each node of a wanted path, a backward label
//            that covers the rest of that path.
// Method     One side grows from the source and one from the targets, and the side that has done less goes next. Each
//            takes labels in buckets of rising distance, and settles them unless one at their node covers them. A
//            side's radius is the least distance of its current bucket. When a side scans an arc, it joins the extended
//            label with each of the other side's labels at the arc's head. Two labels are partners if their join may
//            be wanted.
// Invariant  For each wanted path P that no join has covered yet, the forward open list has a label that covers a first
//            part of P, and the backward one a label that covers a last part. The parts share no arc, because whichever
//            side scanned that arc second would have made the join. So distance(P) >= the sum of the two radii.
// Pruning    A label is pruned if its distance + the other side's radius reaches the distance bound of its bottleneck,
//            since the invariant does not need it then. Joins are made before this test: joining only its survivors
//            loses paths.
// Stopping   Once the sum of the radii reaches the distance bound of a bottleneck, all wanted paths with that
//            bottleneck are covered, and its labels are pruned too. The joins are complete when this holds for every
//            bottleneck, or a side has no labels left.
// Corridor   For the corridor search, a backward label that has a partner is never pruned, and the backward side goes
//            on until it has no labels left. That is enough. Take a node of a wanted path, with the distances a before
//            it and b after it. A side prunes its label there only once the other side's radius has passed the other
//            part. If the backward label comes to be pruned, the forward radius is therefore past a; and no forward
//            label up to that node was pruned earlier, as the backward radius was not yet past b. So it has a partner.
// Speed      Labels go through in slices, with one loop for each stage, which fetches the memory of the next. The loop
//            over the arcs has no branch: it only lists the few extensions that lead on or meet the other side.
// Threads    While a thread is spare, the sides are tasks. Both settle a slice, writing only to themselves. Then both
//            scan its arcs, reading each other, under the radii from before. Joins are offered once both have ended.
#pragma once

#include "paretopath/model/solver.h"
#include "paretopath/pareto/bidirectional/search_side.h"
#include "paretopath/search/stats/check_timer.h"

namespace paretopath::pareto {

class MeetingSearch {
public:
    explicit MeetingSearch(const ExecutionContext& context)
        : stats_(context.stats),
          isa_(context.isa),
          pool_(context.pool),
          sides_{Side(*context.isa), Side(*context.isa)} {}

    // Begins a search, which its arguments must outlast. `keep_corridor` says whether the corridor search will follow.
    void start(const SearchTask& task, const Sector& sector, PruningBounds& bounds, bool keep_corridor,
               Counters& counters);
    // Goes on for about this much effort, and returns whether the search has finished.
    bool advance(Effort effort);
    // For --stats, after the last advance(): adds the time of the checks and the sizes of the nodes' sets to the
    // counters.
    void add_statistics() const;
    // After the search of a lossless sector: whether distances really stood for costs, because none that mattered was
    // cut to kFarthest, and no join passed the greatest cost of a path. Otherwise the corridor search is needed after
    // all.
    bool sufficed() const { return !overflowed_ && bounds_->distance_bound(0) <= kFarthest; }

    const SearchSide& backward() const { return sides_[kBackward]; }
    Effort effort() const { return sides_[0].effort + sides_[1].effort; }
    std::size_t bytes() const { return sides_[0].bytes() + sides_[1].bytes(); }

private:
    using Label = SearchSide::Label;
    static constexpr std::size_t kForward = 0, kBackward = 1;

    // A settled label and an arc of its node, with the costs of the label that they make.
    struct Extension {
        std::uint32_t label;
        ArcId arc;
        Distance distance;
        BottleneckRank bottleneck;
    };

    struct alignas(64) Side : SearchSide {
        using SearchSide::SearchSide;

        Effort effort = 0;
        std::size_t unexpanded = 0;  // the number of the first settled label whose arcs have not been scanned
        std::vector<Label> slice;
        std::vector<Label> pruned;       // backward labels that are pruned unless they have a partner
        std::vector<Extension> onward;   // those that pass the test for pruning
        std::vector<Extension> meeting;  // those that lead to a node which the other side has reached
        std::vector<std::pair<Label, std::uint32_t>> joins;  // to offer: a label, and the number of its partner
        Counters counters;
        CheckTimer timer;
    };

    const Adjacency& arcs_of(std::size_t side) const;
    Cost radius(std::size_t side) const;
    std::uint32_t bucket_of(Distance distance, BottleneckRank bottleneck) const;

    void plant_roots();
    void step(std::size_t side);
    std::size_t slice_for_both(std::size_t behind);
    void step_together(std::size_t size);
    void settle_slice(std::size_t side, std::size_t size, Cost other_radius);
    void settle_those_with_partners();
    void settle(std::size_t side, std::span<const Label> labels);
    void expand(std::size_t side, Cost other_radius);
    template <std::size_t Terms>
    void scan_arcs(std::size_t side, Cost other_radius);
    void use_extensions(std::size_t side, std::size_t onward, std::size_t meeting, Cost other_radius);
    Label label_after(std::size_t side, const Extension& step) const;
    template <class Visit>
    void for_each_partner(std::size_t side, const Label& label, const Visit& visit) const;
    bool has_partner(const Label& backward) const;
    bool join(std::size_t side, const Label& label);
    void offer_joins();
    void offer(const Label& forward, const Label& backward);
    template <class Visit>
    NodeId trace(std::size_t side, const Label& from, const Visit& visit) const;

    bool stats_;
    const kernels::Isa* isa_;
    TaskPool* pool_;
    std::array<Side, 2> sides_;

    const SearchTask* task_ = nullptr;
    const Sector* sector_ = nullptr;
    PruningBounds* bounds_ = nullptr;
    Counters* counters_ = nullptr;
    bool keeps_corridor_ = false, overflowed_ = false;
};

}  // namespace paretopath::pareto
