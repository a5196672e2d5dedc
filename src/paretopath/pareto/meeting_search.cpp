// The search of one sector from both ends, for halves.h.
//
// Method     Each side settles labels in order of their key, and the side that has done less goes next. At each arc
//            that it scans, the label is joined with the other side's labels at the head.
// Invariant  A side's radius is the least key in its queue. A wanted path that no join has yet matched has a first
//            part in one queue and a last part in the other, so its key is at least the sum of the radii. Hence a
//            label is dropped once its key plus the other side's radius is out of reach, and a level is done once
//            the sum of the radii is.
// Joins      They come before the test that drops the extended label. Joining only the survivors loses paths.
// Speed      Labels go in slices through one loop for each step, which fetches the memory of the next. The loop over
//            the arcs has no branch: it only lists the few that lead on or meet the other side.
#include <algorithm>
#include <cassert>

#include "paretopath/pareto/half.h"
#include "paretopath/pareto/halves.h"

namespace paretopath::pareto {
namespace {

// How far one goal, or any of several, wants the search to go.
class Horizon {
public:
    static constexpr std::size_t kCells = 256;

    // Levels share a cell if they agree but for their last `shift` bits.
    void set(std::vector<Reach> steps, unsigned shift) {
        steps_ = std::move(steps);
        auto* cell = keys_.begin();
        for (const Reach& step : steps_) {
            auto* const end = std::max(cell, keys_.begin() + std::min<Cost>(step.level >> shift, kCells - 1) + 1);
            std::fill(std::exchange(cell, end), end, step.key);
        }
        std::fill(cell, keys_.end(), 0);
    }
    void clear() {
        keys_.fill(0);
        steps_.clear();
    }
    void include(const Horizon& other) {
        for (std::size_t cell = 0; cell < kCells; ++cell) keys_[cell] = std::max(keys_[cell], other.keys_[cell]);
    }

    // Sets `levels` for this sum of the radii.
    void pass(Cost radii) {
        while (!steps_.empty() && steps_.back().key <= radii) steps_.pop_back();
        levels = steps_.empty() ? 0 : steps_.back().level + 1;
    }
    // No wanted path of this level has a key as high.
    Cost key_at(Cost level, unsigned shift) const { return keys_[std::min<Cost>(level >> shift, kCells - 1)]; }

    Cost levels = 0;  // those from this one on are done

private:
    std::vector<Reach> steps_;
    std::array<Cost, kCells> keys_{};
};

template <class Lane, std::size_t Width>
class MeetingSearch final : public SectorSearch {
public:
    explicit MeetingSearch(const Tuning& tuning) : stats_(tuning.stats), sides_{Side(*tuning.isa), Side(*tuning.isa)} {}

    Ending run(const SearchTask& task, const Sector& sector, std::span<Goal> goals, Effort& effort, Budget& budget,
               Counters& counters) override {
        task_ = &task;
        goals_ = goals;
        counters_ = &counters;
        if (!prepare(sector)) return Ending::overflow;
        plant_roots();
        Ending ending = Ending::finished;
        Cost radii = 0;
        for (Effort next_check = 0;;) {
            if (overflow_) return Ending::overflow;
            if (sides_[0].next_bucket() == kInfinite || sides_[1].next_bucket() == kInfinite) break;
            radii = radius(0) + radius(1);
            if (!look_out(radii)) break;
            if (efforts_[0] + efforts_[1] >= next_check) {
                next_check += kEffortBetweenChecks;
                if (effort + total_effort() >= task.effort_limit) ending = Ending::out_of_effort;
                if (budget.exhausted(bytes(), counters.labels_expanded)) ending = Ending::out_of_budget;
                if (ending != Ending::finished) break;
            }
            advance(efforts_[1] < efforts_[0] ? 1 : 0);
        }
        effort += total_effort();
        if (budget.exhausted(bytes()) && ending != Ending::finished) ending = Ending::out_of_budget;
        for (Goal& goal : goals) goal.zones.close(ending == Ending::finished ? kInfinite : radii);
        for (const Side& side : sides_) {
            if (stats_) side.count_fronts(counters);
        }
        return ending;
    }

private:
    using Side = Half<Lane, Width>;
    using Label = typename Side::Label;
    struct Step {
        std::uint32_t label;
        ArcId arc;
    };

    static constexpr bool kNarrow = sizeof(Lane) == 4;
    // Values are cut to this. A cut value is too low, which drops nothing; to settle or report one is an overflow.
    static constexpr Cost kCap = kNarrow ? (Cost{1} << 30) - 1 : Cost{1} << 62;
    static constexpr std::size_t kSlice = 64, kStepsAtOnce = 512;
    static constexpr Effort kEffortBetweenChecks = 16'384;
    static constexpr Effort kEffortOfALabel = 8;  // its cache misses
    // Wider buckets overshoot the radius, and narrower ones leave too few labels in a slice.
    static constexpr Cost kBucketsAnArc = 32;

    // False if the sector's weights need wide lanes.
    bool prepare(const Sector& sector) {
        const Network& network = *task_->network;
        sector_ = &sector;
        level_of_ = LevelOf(network.bottlenecks);
        typename Side::Compared compared{};
        for (std::uint32_t d = 0; d < network.dimensions(); ++d) {
            if (level_of_.mask != 0 && d == level_of_.dimension) continue;
            if (kNarrow && sector.shift(d) != 0) return false;
            const std::size_t i = compared.count++;
            dimension_[i] = d;
            weight_[i] = sector.weight(d);
            shift_[i] = sector.shift(d);
            used_[i] = kInfinite;
            added_[i] = network.is_bottleneck(d) ? 0 : kInfinite;
            compared.mask[i] = network.is_bottleneck(d) || weight_[i] != 0 ? ~Lane{0} : 0;
        }
        width_ = compared.count;
        sides_[0].start(network.node_count, compared);
        compared.goals = goals_.size() > 1;
        sides_[1].start(network.node_count, compared);

        std::array<Cost, 32> keys{};
        Cost highest_level = 0;
        for (std::size_t i = 0; i < keys.size() && network.arc_count() > 0; ++i) {
            const Cost* cost = network.forward.cost(network.sample_arc(i, keys.size()));
            keys[i] = sector.key(cost);
            highest_level = std::max(highest_level, level_of_(cost));
        }
        std::ranges::nth_element(keys, keys.begin() + keys.size() / 2);
        bucket_shift_ = static_cast<unsigned>(std::bit_width(keys[keys.size() / 2] / kBucketsAnArc / 2));
        cell_shift_ = static_cast<unsigned>(std::bit_width(highest_level / Horizon::kCells));

        horizons_.resize(goals_.size());
        stale_.assign(goals_.size(), true);
        any_stale_ = true;
        overflow_ = false;
        efforts_ = {};
        zone_effort_ = 0;
        for (Goal& goal : goals_) {
            goal.zones.aim(sector);
            zone_effort_ -= goal.zones.effort();
        }
        return true;
    }

    // All roots are settled before any is expanded, so that an arc between two of them is seen.
    void plant_roots() {
        look_out(0);
        Label source{.level = static_cast<Lane>(kCap), .node = task_->query.source, .parent = kNone};
        source.values.fill(static_cast<Lane>(kCap));
        for (std::uint32_t g = 0; g < goals_.size(); ++g) {
            if (horizons_[g].levels == 0) continue;
            // Starting at the floors merges the labels that are wider than any whole path can be.
            std::array<Cost, kMaxDimensions> floors{};
            for (const std::uint32_t d : Bits(task_->network->bottlenecks)) floors[d] = goals_[g].zones.floor(d);
            for (const NodeId target : goals_[g].targets) {
                Label root = extended({.node = target, .parent = kNone, .goal = g}, floors.data());
                overflow_ |= overflowed(root);
                sides_[1].settle(root);
                source.level = std::min(source.level, root.level);
                for (std::size_t i = 0; i < Width; ++i) source.values[i] = std::min(source.values[i], root.values[i]);
            }
        }
        source.bucket = bucket_of(source);
        sides_[0].settle(source);
        if (sides_[1].reached(source.node)) join(0, source, source.node, kInfinite);
        expand(0, 0, 0);
        expand(1, 0, 0);
    }

    // Brings the horizons up to date. False if no level is left.
    bool look_out(Cost radii) {
        if (std::exchange(any_stale_, false)) {
            for (std::size_t g = 0; g < goals_.size(); ++g) {
                if (stale_[g]) horizons_[g].set(goals_[g].zones.reach(), cell_shift_);
                stale_[g] = false;
            }
            if (goals_.size() > 1) {
                widest_.clear();
                for (const Horizon& horizon : horizons_) widest_.include(horizon);
            }
        }
        widest_.levels = 0;
        for (Horizon& horizon : horizons_) {
            horizon.pass(radii);
            widest_.levels = std::max(widest_.levels, horizon.levels);
        }
        return widest_.levels > 0;
    }

    const Horizon& horizon_of(std::size_t side, const Label& label) const {
        return side == 0 && goals_.size() > 1 ? widest_ : horizons_[label.goal];
    }
    const Adjacency& arcs_of(std::size_t side) const {
        return side == 0 ? task_->network->forward : task_->network->backward;
    }

    // A sector without sums has only the key 0, and its buckets are the levels.
    Cost radius(std::size_t side) const {
        return sector_->sums() == 0 ? 0 : sides_[side].next_bucket() << bucket_shift_;
    }
    Lane bucket_of(const Label& label) const {
        return sector_->sums() == 0 ? label.level : static_cast<Lane>(std::min(key_of(label) >> bucket_shift_, kCap));
    }
    Cost key_of(const Label& label) const {
        Cost key = 0;
        for (std::size_t i = 0; i < Width; ++i) {
            const auto value = static_cast<Cost>(label.values[i]);
            key += kNarrow ? weight_[i] * value : sector_->term(dimension_[i], value);
        }
        return key;
    }

    Label extended(Label label, const Cost* cost) const {
        for (std::size_t i = 0; i < Width; ++i) {
            const Cost step = cost[dimension_[i]] & used_[i];
            const Cost value = std::max(static_cast<Cost>(label.values[i]) + (step & added_[i]), step);
            label.values[i] = static_cast<Lane>(std::min(value, kCap));
        }
        label.level = std::max(label.level, static_cast<Lane>(std::min(level_of_(cost), kCap)));
        label.bucket = bucket_of(label);
        return label;
    }
    static bool overflowed(const Label& label) {
        return kNarrow && static_cast<Cost>(std::max(std::ranges::max(label.values), label.level)) == kCap;
    }

    void advance(std::size_t s) {
        Side& side = sides_[s];
        const Adjacency& arcs = arcs_of(s);
        const Cost beyond = radius(1 - s);
        efforts_[s] += side.take(kSlice, slice_, [&](const Label& label) {
            const Horizon& horizon = horizon_of(s, label);
            const auto level = static_cast<Cost>(label.level);
            return (level < horizon.levels) & (key_of(label) + beyond < horizon.key_at(level, cell_shift_));
        });
        for (const Label& label : slice_) {
            side.prefetch_place(label.node);
            __builtin_prefetch(&arcs.first[label.node]);
        }
        for (const Label& label : slice_) {
            side.prefetch_labels(label.node);
            const ArcId first = arcs.begin(label.node);
            __builtin_prefetch(arcs.head.data() + first);
            __builtin_prefetch(arcs.cost(first));
            __builtin_prefetch(reinterpret_cast<const char*>(arcs.cost(first)) + 64);
        }
        const std::size_t first = side.size();
        for (const Label& label : slice_) {
            if (stats_) counters_->lanes_compared += side.lanes_at(label.node);
            overflow_ |= overflowed(label);
            side.settle(label);
        }
        counters_->checks += stats_ ? slice_.size() : 0;
        efforts_[s] += kEffortOfALabel * slice_.size();
        expand(s, first, beyond);
    }

    // The side's labels from `first` on. `beyond` is the other side's radius.
    void expand(std::size_t s, std::size_t first, Cost beyond) {
        const Side& side = sides_[s];
        const Side& other = sides_[1 - s];
        const Adjacency& arcs = arcs_of(s);
        const NodeId* const heads = arcs.head.data();
        const auto dimension = dimension_;
        const auto weight = weight_;
        const LevelOf level_of = level_of_;
        const unsigned cell_shift = cell_shift_;
        std::size_t onward = 0;
        std::size_t meeting = 0;
        std::size_t scanned = 0;
        for (auto id = static_cast<std::uint32_t>(first); id < side.size(); ++id) {
            const Label& label = side[id];
            const Horizon& horizon = horizon_of(s, label);
            const Cost levels = horizon.levels;
            const Cost here = key_of(label);
            const auto own_level = static_cast<Cost>(label.level);
            const ArcId begin = arcs.begin(label.node);
            const ArcId end = arcs.end(label.node);
            const NodeId back = label.parent == kNone ? kNone : side[label.parent].node;
            scanned += end - begin;
            if (onward_.size() < kStepsAtOnce + (end - begin)) {
                onward_.resize(kStepsAtOnce + 2 * std::size_t{end - begin});
                meeting_.resize(onward_.size());
            }
            Step* __restrict const onward_steps = onward_.data();
            Step* __restrict const meeting_steps = meeting_.data();
            const std::size_t stride = arcs.dimensions;
            const Cost* cost = arcs.cost(begin);
            for (ArcId arc = begin; arc < end; ++arc, cost += stride) {
                Cost key = here;  // it may wrap, but only for an arc far out of reach, which a later test drops
                for (std::size_t i = 0; i < Width; ++i) key += weight[i] * (cost[dimension[i]] >> (kNarrow ? 0 : shift_[i]));
                const Cost level = std::max(own_level, level_of(cost));
                const Cost reach = (level < levels) & (heads[arc] != back) ? horizon.key_at(level, cell_shift) : 0;
                onward_steps[onward] = meeting_steps[meeting] = {id, arc};
                onward += key + beyond < reach ? 1 : 0;
                meeting += (key < reach) & other.reached(heads[arc]) ? 1 : 0;
            }
            if (std::max(onward, meeting) >= kStepsAtOnce)
                take_steps(s, std::exchange(onward, 0), std::exchange(meeting, 0));
        }
        take_steps(s, onward, meeting);
        efforts_[s] += scanned;
        counters_->labels_expanded += side.size() - first;
        counters_->labels_made += scanned;
        counters_->labels_dominated += scanned - std::min(scanned, side.size() - first);
    }

    void take_steps(std::size_t s, std::size_t onward, std::size_t meeting) {
        Side& side = sides_[s];
        const Side& other = sides_[1 - s];
        const Adjacency& arcs = arcs_of(s);
        const auto taken = [&](const Step& step) {
            Label next = extended(side[step.label], arcs.cost(step.arc));
            next.node = arcs.head[step.arc];
            next.parent = step.label;
            next.arc = step.arc;
            return next;
        };
        const auto meetings = std::span(meeting_).first(meeting);
        for (const Step& step : meetings) other.prefetch_place(arcs.head[step.arc]);
        for (const Step& step : std::span(onward_).first(onward)) side.queue.push(taken(step));
        for (const Step& step : meetings) other.prefetch_labels(arcs.head[step.arc]);
        for (const Step& step : meetings) {
            const Label next = taken(step);
            const Cost reach = horizon_of(s, next).key_at(static_cast<Cost>(next.level), cell_shift_);
            if (const Cost key = key_of(next); key < reach) join(s, next, next.node, reach - 1 - key);
        }
        counters_->checks += stats_ ? meeting : 0;
        efforts_[s] += onward + 2 * meeting;
    }

    // With the other side's labels at the node, whose keys may be up to `room`.
    void join(std::size_t s, const Label& mine, NodeId node, Cost room) {
        const Cost key = key_of(mine);
        const auto level = static_cast<Lane>(std::min(horizon_of(s, mine).levels - 1, kCap));
        const auto bucket = sector_->sums() == 0 ? level : static_cast<Lane>(std::min(room >> bucket_shift_, kCap));
        sides_[1 - s].for_each_within(node, bucket, level, [&](const Label& theirs) {
            const Horizon& horizon = horizons_[mine.goal + theirs.goal];
            const auto both = static_cast<Cost>(std::max(mine.level, theirs.level));
            if ((both < horizon.levels) & (key + key_of(theirs) < horizon.key_at(both, cell_shift_)))
                s == 0 ? offer(mine, theirs) : offer(theirs, mine);
        });
    }

    [[gnu::noinline]] void offer(const Label& forward, const Label& backward) {
        overflow_ |= overflowed(forward) || overflowed(backward);
        if (overflow_) return;
        const Network& network = *task_->network;
        std::array<Cost, kMaxDimensions> costs;
        costs[level_of_.dimension] = static_cast<Cost>(std::max(forward.level, backward.level));
        for (std::size_t i = 0; i < std::min(Width, width_); ++i) {
            costs[dimension_[i]] = network.combine(dimension_[i], static_cast<Cost>(forward.values[i]),
                                                   static_cast<Cost>(backward.values[i]));
        }
        Goal& goal = goals_[backward.goal];
        if (!goal.zones.add(costs.data())) return;
        any_stale_ = true;
        stale_[backward.goal] = true;
        Path& walk = goal.walks.emplace_back(Path{0, {}, Costs(costs.begin(), costs.begin() + network.dimensions()), {}});
        trace(0, forward, walk.links);
        std::ranges::reverse(walk.links);
        walk.target = trace(1, backward, walk.links);
    }

    // Appends the links back to the label's root, and returns that.
    NodeId trace(std::size_t s, const Label& from, std::vector<LinkId>& links) const {
        const Label* label = &from;
        for (; label->parent != kNone; label = &sides_[s][label->parent]) {
            if (task_->with_links) links.push_back(arcs_of(s).link[label->arc]);
        }
        return label->node;
    }

    Effort total_effort() const {
        Effort total = efforts_[0] + efforts_[1] + zone_effort_;
        for (const Goal& goal : goals_) total += goal.zones.effort();
        return total;
    }

    std::size_t bytes() const {
        std::size_t total = sides_[0].bytes() + sides_[1].bytes();
        for (const Goal& goal : goals_) total += goal.zones.bytes() + goal.walks.size() * 4 * sizeof(Path);
        return total;
    }

    bool stats_;
    std::array<Side, 2> sides_;  // forward, backward
    std::array<Effort, 2> efforts_{};
    Effort zone_effort_ = 0;
    std::vector<Label> slice_;
    std::vector<Step> onward_, meeting_;

    const SearchTask* task_ = nullptr;
    const Sector* sector_ = nullptr;
    std::span<Goal> goals_;
    Counters* counters_ = nullptr;
    std::vector<Horizon> horizons_;
    Horizon widest_;  // of all goals
    std::vector<bool> stale_;
    bool any_stale_ = false, overflow_ = false;

    // For each of a label's values: its dimension, its part in the key, and masks for whether it is in use and adds up.
    std::array<std::uint32_t, Width> dimension_{};
    std::array<Cost, Width> weight_{}, used_{}, added_{};
    std::array<unsigned, Width> shift_{};
    std::size_t width_ = 0;
    LevelOf level_of_;
    unsigned bucket_shift_ = 0, cell_shift_ = 0;
};

}  // namespace

std::unique_ptr<SectorSearch> make_sector_search(const Network& network, const Tuning& tuning, bool narrow) {
    const std::size_t width = network.dimensions() - (network.bottlenecks != 0 ? 1 : 0);
    if (narrow && width <= 2) return std::make_unique<MeetingSearch<std::int32_t, 2>>(tuning);
    if (narrow && width == 3) return std::make_unique<MeetingSearch<std::int32_t, 3>>(tuning);
    if (width <= 4) return std::make_unique<MeetingSearch<std::int64_t, 4>>(tuning);
    return std::make_unique<MeetingSearch<std::int64_t, kMaxDimensions>>(tuning);
}

}  // namespace paretopath::pareto
