// The search of one sector from both ends, by distance and level alone.
//
// Problem    Offer the horizon a shortest path of each level. Unless that is all that the sector can hold, also mark
//            the way for refinement.h: at each node of a wanted path, leave a backward label that covers its rest.
// Method     Each side settles labels in order of distance, and the side that has done less goes next. At each arc
//            that it scans, the label is joined with the other side's labels at the head. Two labels are partners if
//            their join is within the horizon. To mark the way, a backward label with a partner is never dropped.
// Invariant  A side's radius is the least distance in its queue. A wanted path that no join has yet matched has a first
//            part in one queue and a last part in the other, so its distance is at least the sum of the radii. Hence
//            a label is dropped once its distance plus the other side's radius is out of reach; if it is on a wanted
//            path even so, the other side has been to its node and left it a partner.
// Joins      They come before the test that drops the extended label. Joining only the survivors loses paths.
// Speed      Labels go in slices through one loop for each step, which fetches the memory of the next. The loop over
//            the arcs has no branch: it only lists the few that lead on or meet the other side.
// Threads    While one is spare, the sides are tasks. Both settle a slice, writing only to themselves. Then both scan
//            its arcs, reading each other, under the radii from before. Joins wait to be offered until both have ended.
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

    // The arguments must outlast the search.
    void start(const SearchTask& task, const Sector& sector, Horizon& horizon, bool mark_the_way, Counters& counters);
    // Goes on for about this much effort. True once it has finished.
    bool advance(Effort effort);
    // After the last advance(), for --stats.
    void add_statistics() const;
    // After a search that did not mark the way: whether the sector needs no refinement.
    bool sufficed() const { return !overflowed_ && horizon_->reach(0) <= kFarthest; }

    const Half& backward() const { return sides_[kBackward]; }
    Effort effort() const { return sides_[0].effort + sides_[1].effort; }
    std::size_t bytes() const { return sides_[0].bytes() + sides_[1].bytes(); }

private:
    using Label = Half::Label;
    static constexpr std::size_t kForward = 0, kBackward = 1;

    // A settled label and one of its node's arcs.
    struct Step {
        std::uint32_t label;
        ArcId arc;
        Distance distance;
        Level level;
    };

    struct alignas(64) Side : Half {
        using Half::Half;

        Effort effort = 0;
        std::size_t unexpanded = 0;  // the first such label
        std::vector<Label> slice, doubtful;
        std::vector<Step> onward, meeting;
        std::vector<std::pair<Label, std::uint32_t>> joins;  // with the other side's label of that number
        Counters counters;
        CheckTimer timer;
    };

    const Adjacency& arcs_of(std::size_t side) const;
    Cost radius(std::size_t side) const;
    std::uint32_t bucket_of(Distance distance, Level level) const;

    void plant_roots();
    void step(std::size_t side);
    std::size_t slice_for_both(std::size_t behind);
    void step_together(std::size_t size);
    void settle_slice(std::size_t side, std::size_t size, Cost beyond);
    void settle_doubtful();
    void settle(std::size_t side, std::span<const Label> labels);
    void expand(std::size_t side, Cost beyond);
    template <std::size_t Terms>
    void scan_arcs(std::size_t side, Cost beyond);
    void take_steps(std::size_t side, std::size_t onward, std::size_t meeting, Cost beyond);
    Label label_after(std::size_t side, const Step& step) const;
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
    Horizon* horizon_ = nullptr;
    Counters* counters_ = nullptr;
    bool marks_ = false, overflowed_ = false;
};

}  // namespace paretopath::pareto
