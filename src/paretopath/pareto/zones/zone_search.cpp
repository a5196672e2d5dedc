#include "paretopath/pareto/zones/zone_search.h"

#include <cmath>

#include "paretopath/pareto/zones/epsilon_filter.h"
#include "paretopath/pareto/zones/local_upper_bounds.h"
#include "paretopath/search/shared_budget.h"

namespace paretopath::pareto {
namespace {

using kernels::kRoundingMargin;

// The first slack bound is this share of the largest base, which is about half the front's extent.
constexpr float kFirstSlackBound = 1.0F / 512;
constexpr float kEndless = 0x1p127F;  // a slack bound that is past every slack
constexpr float kEffortGrowth = 3;    // from round to round; from 2 to 4 the total hardly changes
constexpr float kLeastStep = 1.4F, kGreatestStep = 4;
constexpr std::size_t kFewestZonesAllowed = 4096;
// The heuristic's region grows once a round has cost this many times what the bounds on weighted sums did.
constexpr Effort kEffortBeforeWiderBounds = 6;
// A round below this part of the bounds' cost is negligible. A plain search takes about ten times the largest round.
constexpr Effort kPartsOfTheBounds = 8;

// The sieve's tree is a copy of the zones and a little more.
std::size_t bytes_of_zones(std::size_t slacks) { return slacks * sizeof(kernels::SlackCode) * 9 / 4; }

// Steers the slack bound so that each round costs a few times as much as the one before.
class Pace {
public:
    Effort last_effort() const { return last_effort_; }

    // Returns the bound for the round after one with this bound and effort. `extent` is the largest base. A round below
    // the `negligible` effort says little about the next.
    float next_slack_bound(float slack_bound, float extent, Effort effort, Effort negligible) {
        const float growth = static_cast<float>(effort) / static_cast<float>(last_effort_ + 1);
        last_effort_ = effort;
        // Far from the hull, effort that has stopped growing shows that the zones do the pruning, and not the bound.
        // Unbounded zones never close by any finite bound, so the last round has none.
        if (slack_bound > extent / 2 && growth < std::sqrt(kEffortGrowth)) return kEndless;
        // Zones that close hide how steeply the effort grows, so the steepest growth so far counts.
        if (last_step_ > 0 && growth > 1 && effort > negligible)
            step_ = std::clamp(std::pow(last_step_, std::log(kEffortGrowth) / std::log(growth)), kLeastStep, step_);
        last_step_ = step_;
        return std::min(slack_bound * step_, kEndless);
    }

private:
    Effort last_effort_ = 0;
    float step_ = kGreatestStep, last_step_ = 0;
};

}  // namespace

void ZoneSearch::forget_query() {
    found_.clear();
    zones_.clear();
    proved_.reset();
    slack_bound_ = 0;
    paid_ = false;
}

// Reads the ideal point from the heuristic at the source. Returns false if no path meets the limits.
bool ZoneSearch::find_ideal(const SearchTask& task, const LowerBounds& bounds) {
    ideal_.clear();
    origin_.clear();
    for (std::uint32_t d = 0; d < task.network->dimensions(); ++d) {
        ideal_.push_back(bounds.at(d, task.query.source));
        origin_.push_back(task.network->is_bottleneck(d) ? 0 : ideal_[d]);
        if (ideal_[d] == kInfinite || ideal_[d] > task.limits[d]) return false;
    }
    return true;
}

// Computes the bounds on weighted sums, less their bases, and gives them to the sieve. Returns false if no path meets
// the limits, or the budget runs out.
bool ZoneSearch::bound_weighted_sums(const SearchTask& task, const LowerBounds& bounds, Budget& budget,
                                     Counters& counters) {
    const PhaseTimer timer(counters, Phase::bounds);
    sum_bounds_.compute(task, bounds, *scalarisations_, sieve_.scan, *pool_, budget);
    counters.bound_arcs += sum_bounds_.arcs_scanned();
    if (budget.spent() || *sum_bounds_.row(task.query.source) == HUGE_VALF) return false;
    base_ = {};
    std::copy_n(sum_bounds_.row(task.query.source), scalarisations_->count(), base_.begin());
    Row offsets{};
    std::ranges::transform(base_, offsets.begin(), [](float base) { return base * (1 + kRoundingMargin); });
    sum_bounds_.subtract(offsets.data());
    sieve_.rows = sum_bounds_.rows();
    sieve_.row_numbers = sum_bounds_.row_of_nodes();
    slack_bound_ = std::max({slack_bound_, kFirstSlackBound * std::ranges::max(base_), 1.0F});
    finished_slack_bound_ = 0;
    return true;
}

// Returns the points that split the zones: the solutions, or with --epsilon the picks among them. A pick stands for all
// that it matches only once no vector can be missing that would come before it in the order of picking.
Costs ZoneSearch::points_of(const SearchTask& task) const {
    if (!task.epsilon.picks(PickOrder::by_depth) || !proved_) return found_;
    const EpsilonFilter filter(found_, *scalarisations_, task, *isa_);
    const Int128 certain = filter.depth_within(proved_->thresholds);
    Costs points;
    for (const auto& [depth, index] : filter.picks()) {
        const auto pick = std::span(found_).subspan(index * task.objectives, task.objectives);
        points.insert(points.end(), pick.begin(), pick.end());
        if (depth <= certain) task.epsilon.lower_to_least_matched(&points[points.size() - pick.size()]);
    }
    return points;
}

// One worker's visitor of the zones (local_upper_bounds.h). It keeps the slacks of those that are open.
class alignas(64) ZoneSearch::Collector {
public:
    Collector(const ZoneSearch& zones, const SearchTask& task, SharedBudget& budget)
        : zones_(zones),
          task_(task),
          budget_(budget),
          closed_(kernels::slacks_in_first(zones.scalarisations_->count(),
                                           kernels::slack_code(zones.finished_slack_bound_))) {
        std::ranges::transform(zones.base_, offsets_.begin(), [](float base) { return -base * (1 - kRoundingMargin); });
    }

    bool open(const Cost* corner) {
        if (budget_.exhausted_after_step([&] { return bytes_of_zones(kept.size()); })) return false;
        for (std::uint32_t d = 0; d < task_.objectives; ++d) {
            if (corner[d] < zones_.ideal_[d]) return false;
            values_[d] = kernels::float_above(std::min(corner[d], task_.limits[d]) - zones_.origin_[d]);
        }
        const kernels::ZoneSieve& sieve = zones_.sieve_;
        sieve.scan.weigh(sieve.columns, values_.data(), offsets_.data(), slacks_.data());
        return !sieve.scan.any_below(slacks_.data(), closed_.data());
    }
    void found(const Cost* /*corner*/) {
        kept.insert(kept.end(), slacks_.data(), slacks_.data() + zones_.sieve_.lanes);
    }

    std::vector<kernels::SlackCode> kept;

private:
    const ZoneSearch& zones_;
    const SearchTask& task_;
    Budget budget_;
    Row offsets_{};
    kernels::Slacks closed_, slacks_{};
    std::array<float, kMaxCriteria> values_{};
};

// Lists the open zones, and gives them to the sieve. Returns false if none is open, or the budget runs out. The listing
// may cost about as much as the last round did; if it would cost more, fewer points give fewer and larger zones.
bool ZoneSearch::index_open_zones(const ForwardTask& task, Effort last_round, Budget& budget) {
    zones_.clear();
    SharedBudget shared(budget, task.round.bytes_held + bytes());
    std::vector<Collector> collectors(pool_->threads(), {*this, task, shared});
    const auto collector_of = [&](std::size_t worker) -> Collector& { return collectors[worker]; };
    LocalUpperBounds corners(points_of(task), task.objectives);
    collectors[0].kept = std::move(zones_);
    const std::size_t most_zones = std::max(last_round, kFewestZonesAllowed);
    while (!corners.visit(most_zones, collector_of, *pool_)) {
        corners.use_fewer_points();
        for (Collector& collector : collectors) collector.kept.clear();
    }
    zones_ = std::move(collectors[0].kept);
    for (const Collector& other : std::span(collectors).subspan(1))
        zones_.insert(zones_.end(), other.kept.begin(), other.kept.end());
    if (zones_.empty() || budget.spent()) return false;
    sieve_.index(zones_, scalarisations_->count());
    return true;
}

// Drops a round's paths that are above all thresholds, and records what a whole round has proved. Rounding lets such
// paths in, and may have kept out the paths that dominate them.
void ZoneSearch::keep_proved(std::vector<Path>& paths, bool whole_round) {
    if (slack_bound_ == kEndless) return;
    LaneValues thresholds{};
    for (std::size_t lane = 0; lane < scalarisations_->count(); ++lane) {
        thresholds[lane] = scalarisations_->value(lane, origin_.data()) + static_cast<Int128>(base_[lane]) +
                           static_cast<Int128>(slack_bound_);
    }
    std::erase_if(paths, [&](const Path& path) { return !scalarisations_->any_within(path.costs.data(), thresholds); });
    if (!whole_round) return;
    for (const Path& path : paths)
        found_.insert(found_.end(), path.costs.begin(), path.costs.begin() + scalarisations_->criteria());
    if (!proved_) proved_ = {ideal_, thresholds};
    std::ranges::transform(thresholds, proved_->thresholds, proved_->thresholds.begin(), std::ranges::max);
    finished_slack_bound_ = slack_bound_;
}

// The solutions count three times, since listing the zones takes two copies of them.
std::size_t ZoneSearch::bytes() const {
    return sum_bounds_.bytes() + bytes_of_zones(zones_.size()) + 3 * found_.size() * sizeof(Cost);
}

// Runs one round. Returns nothing if no zone is open, or the budget runs out.
std::optional<SearchResult> ZoneSearch::search_round(ForwardSearch& search, ForwardTask task, Effort last_round,
                                                     Budget& budget, Counters& counters) {
    {
        const PhaseTimer timer(counters, Phase::search);
        const bool any_open = index_open_zones(task, last_round, budget);
        if (!any_open) return std::nullopt;
    }
    const auto past_the_bound = static_cast<kernels::SlackCode>(kernels::slack_code(slack_bound_) + 1);
    sieve_.slack_bound = kernels::slacks_in_first(scalarisations_->count(), past_the_bound);
    task.round.sieve = &sieve_;
    task.round.bytes_held += bytes();
    SearchResult round = search.run_once(task, budget, counters);
    const PhaseTimer timer(counters, Phase::paths);
    keep_proved(round.paths, round.ending == Ending::finished);
    return round;
}

SearchResult ZoneSearch::run(ForwardSearch& search, ForwardTask task, const Scalarisations& scalarisations,
                             Budget& budget, Counters& counters) {
    scalarisations_ = &scalarisations;
    sieve_.scan = kernels::zone_scan(*isa_, scalarisations.lanes());
    sieve_.lanes = scalarisations.lanes();
    sieve_.columns = scalarisations.columns();
    const Effort limit = task.effort_limit;
    const LowerBounds& bounds = search.bounds();
    SearchResult all = search.bound_the_source(task, budget, counters);
    if (all.ending != Ending::finished || !find_ideal(task, bounds)) return all;
    Pace pace;
    bool fresh_bounds = true;  // whether the heuristic has changed since the bounds on weighted sums were computed
    while (true) {
        if (fresh_bounds) {
            const bool bounded = bound_weighted_sums(task, bounds, budget, counters);
            if (!bounded) break;
            all.effort += sum_bounds_.arcs_scanned();
        }
        if (limit != kInfinite) task.effort_limit = limit - std::min(limit, all.effort);
        task.round.bytes_held = bytes_of(all.paths);
        std::optional<SearchResult> round = search_round(search, task, pace.last_effort(), budget, counters);
        if (!round) break;
        all.effort += round->effort;
        all.ending = round->ending;
        std::ranges::move(round->paths, std::back_inserter(all.paths));
        const Effort negligible = effort_to_begin_zones(task, bounds) / kPartsOfTheBounds;
        paid_ |= round->effort > negligible;
        if (slack_bound_ == kEndless || all.ending != Ending::finished) break;
        slack_bound_ = pace.next_slack_bound(slack_bound_, std::ranges::max(base_), round->effort, negligible);
        fresh_bounds = !bounds.finished() && round->effort > kEffortBeforeWiderBounds * sum_bounds_.arcs_scanned();
        if (fresh_bounds) all.effort += search.grow_bounds(budget, counters);
    }
    if (budget.spent()) all.ending = Ending::out_of_budget;
    return all;
}

}  // namespace paretopath::pareto
