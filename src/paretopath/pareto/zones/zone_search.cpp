#include "paretopath/pareto/zones/zone_search.h"

#include <cmath>

#include "paretopath/pareto/zones/epsilon_filter.h"
#include "paretopath/pareto/zones/local_upper_bounds.h"
#include "paretopath/search/shared_budget.h"

namespace paretopath::pareto {
namespace {

using kernels::kRoundingMargin;

constexpr float kFirstReach = 1.0F / 512;  // as a share of the largest base, which is about half the front's extent
constexpr float kEndless = 0x1p127F;       // past every slack
constexpr float kEffortGrowth = 3;         // from round to round; from 2 to 4 the total hardly changes
constexpr float kLeastStep = 1.4F, kGreatestStep = 4;
constexpr std::size_t kFewestZonesAllowed = 4096;
// The bounds grow once a round has cost this many times what they did.
constexpr Effort kEffortBeforeWiderBounds = 6;
// A round below this part of the bounds' cost is negligible. A plain search takes about ten times the largest round.
constexpr Effort kPartsOfTheBounds = 8;

// The sieve's tree is a copy of the zones and a little more.
std::size_t bytes_of_zones(std::size_t slacks) { return slacks * sizeof(kernels::SlackCode) * 9 / 4; }

// Steers the reach so that each round costs a few times as much as the one before.
class Pace {
public:
    Effort last_effort() const { return last_effort_; }

    // A round below the `negligible` effort says little about the next.
    float next_reach(float reach, float extent, Effort effort, Effort negligible) {
        const float growth = static_cast<float>(effort) / static_cast<float>(std::exchange(last_effort_, effort) + 1);
        // Out here the zones hold the labels back, not the reach. Some zones would never close by it.
        if (reach > extent / 2 && growth < std::sqrt(kEffortGrowth)) return kEndless;
        // Zones that close hide how steeply the effort grows, so the steepest growth so far counts.
        if (last_step_ > 0 && growth > 1 && effort > negligible)
            step_ = std::clamp(std::pow(last_step_, std::log(kEffortGrowth) / std::log(growth)), kLeastStep, step_);
        last_step_ = step_;
        return std::min(reach * step_, kEndless);
    }

private:
    Effort last_effort_ = 0;
    float step_ = kGreatestStep, last_step_ = 0;
};

}  // namespace

void Zones::forget_query() {
    found_.clear();
    zones_.clear();
    searched_.reset();
    reach_ = 0;
    paid_ = false;
}

// False if no path meets the limits.
bool Zones::find_ideal(const SearchTask& task, const LowerBounds& bounds) {
    ideal_.clear();
    origin_.clear();
    for (std::uint32_t d = 0; d < task.network->dimensions(); ++d) {
        ideal_.push_back(bounds.at(d, task.query.source));
        origin_.push_back(task.network->is_bottleneck(d) ? 0 : ideal_[d]);
        if (ideal_[d] == kInfinite || ideal_[d] > task.limits[d]) return false;
    }
    return true;
}

// False if no path meets the limits, or the budget runs out.
bool Zones::bound_blends(const SearchTask& task, const LowerBounds& bounds, Budget& budget, Counters& counters) {
    const PhaseTimer timer(counters, Phase::bounds);
    blend_bounds_.compute(task, bounds, *weights_, sieve_.scan, *pool_, budget);
    counters.bound_arcs += blend_bounds_.arcs_scanned();
    if (budget.spent() || *blend_bounds_.row(task.query.source) == HUGE_VALF) return false;
    base_ = {};
    std::copy_n(blend_bounds_.row(task.query.source), weights_->blends(), base_.begin());
    Row offsets{};
    std::ranges::transform(base_, offsets.begin(), [](float base) { return base * (1 + kRoundingMargin); });
    blend_bounds_.subtract(offsets.data());
    sieve_.rows = blend_bounds_.rows();
    sieve_.row_numbers = blend_bounds_.row_of_nodes();
    reach_ = std::max({reach_, kFirstReach * std::ranges::max(base_), 1.0F});
    reached_ = 0;
    return true;
}

// What splits the zones. A pick matches more than itself only once no vector is missing that would come before it.
Costs Zones::points_of(const SearchTask& task) const {
    if (!task.thins(Thinned::by_depth) || !searched_) return found_;
    const Thinning thinning(found_, *weights_, task, *isa_);
    const Int128 certain = thinning.depth_within(searched_->levels);
    Costs points;
    for (const auto& [depth, index] : thinning.picks()) {
        const auto pick = std::span(found_).subspan(index * task.objectives, task.objectives);
        points.insert(points.end(), pick.begin(), pick.end());
        if (depth <= certain) task.lower_to_least_matched(&points[points.size() - pick.size()]);
    }
    return points;
}

// One worker's visitor of the corners. It keeps the slacks of the open zones.
class alignas(64) Zones::Collector {
public:
    Collector(const Zones& zones, const SearchTask& task, SharedBudget& budget)
        : zones_(zones),
          task_(task),
          budget_(budget),
          closed_(kernels::slacks_in_first(zones.weights_->blends(), kernels::slack_code(zones.reached_))) {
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
    const Zones& zones_;
    const SearchTask& task_;
    Budget budget_;
    Row offsets_{};
    kernels::Slacks closed_, slacks_{};
    std::array<float, kMaxCriteria> values_{};
};

// False if none is open, or the budget runs out. They may cost about as much as the last round did; fewer points give
// fewer and larger zones.
bool Zones::index_open_zones(const SearchTask& task, Effort last_round, Budget& budget) {
    zones_.clear();
    SharedBudget shared(budget, task.bytes_held + bytes());
    std::vector<Collector> collectors(pool_->threads(), {*this, task, shared});
    const auto collector_of = [&](std::size_t worker) -> Collector& { return collectors[worker]; };
    Corners corners(points_of(task), task.objectives);
    collectors[0].kept = std::move(zones_);
    while (!corners.visit(std::max(last_round, kFewestZonesAllowed), collector_of, *pool_)) {
        corners.use_fewer_points();
        for (Collector& collector : collectors) collector.kept.clear();
    }
    zones_ = std::move(collectors[0].kept);
    for (const Collector& other : std::span(collectors).subspan(1))
        zones_.insert(zones_.end(), other.kept.begin(), other.kept.end());
    if (zones_.empty() || budget.spent()) return false;
    sieve_.index(zones_, weights_->blends());
    return true;
}

// Rounding lets in some vectors from just out of reach, whose dominators it may have kept out.
void Zones::keep_proved(std::vector<Path>& paths, bool whole_round) {
    if (reach_ == kEndless) return;
    Weighted levels{};
    for (std::size_t lane = 0; lane < weights_->blends(); ++lane) {
        levels[lane] =
            weights_->value(lane, origin_.data()) + static_cast<Int128>(base_[lane]) + static_cast<Int128>(reach_);
    }
    std::erase_if(paths, [&](const Path& path) { return !weights_->any_within(path.costs.data(), levels); });
    if (!whole_round) return;
    for (const Path& path : paths)
        found_.insert(found_.end(), path.costs.begin(), path.costs.begin() + weights_->criteria());
    if (!searched_) searched_ = {ideal_, levels};
    std::ranges::transform(levels, searched_->levels, searched_->levels.begin(), std::ranges::max);
    reached_ = reach_;
}

// Making the zones takes two copies of the points.
std::size_t Zones::bytes() const {
    return blend_bounds_.bytes() + bytes_of_zones(zones_.size()) + 3 * found_.size() * sizeof(Cost);
}

// Nothing if no zone is open, or the budget runs out.
std::optional<SearchResult> Zones::search_round(FrontSearch& search, SearchTask task, Effort last_round, Budget& budget,
                                                Counters& counters) {
    if (const PhaseTimer timer(counters, Phase::search); !index_open_zones(task, last_round, budget))
        return std::nullopt;
    const auto beyond_reach = static_cast<kernels::SlackCode>(kernels::slack_code(reach_) + 1);
    sieve_.reach = kernels::slacks_in_first(weights_->blends(), beyond_reach);
    task.sieve = &sieve_;
    task.bytes_held += bytes();
    SearchResult round = search.run_once(task, budget, counters);
    const PhaseTimer timer(counters, Phase::paths);
    keep_proved(round.paths, round.ending == Ending::finished);
    return round;
}

SearchResult Zones::run(FrontSearch& search, SearchTask task, const Weights& weights, Budget& budget,
                        Counters& counters) {
    weights_ = &weights;
    sieve_.scan = kernels::zone_scan(*isa_, weights.lanes());
    sieve_.lanes = weights.lanes();
    sieve_.columns = weights.columns();
    const Effort limit = task.effort_limit;
    const LowerBounds& bounds = search.bounds();
    SearchResult all = search.bound_the_source(task, budget, counters);
    if (all.ending != Ending::finished || !find_ideal(task, bounds)) return all;
    Pace pace;
    for (bool fresh_bounds = true; !fresh_bounds || bound_blends(task, bounds, budget, counters);) {
        all.effort += fresh_bounds ? blend_bounds_.arcs_scanned() : 0;
        if (limit != kInfinite) task.effort_limit = limit - std::min(limit, all.effort);
        task.bytes_held = bytes_of(all.paths);
        std::optional<SearchResult> round = search_round(search, task, pace.last_effort(), budget, counters);
        if (!round) break;
        all.effort += round->effort;
        all.ending = round->ending;
        std::ranges::move(round->paths, std::back_inserter(all.paths));
        const Effort negligible = effort_of_blend_bounds(task, bounds) / kPartsOfTheBounds;
        paid_ |= round->effort > negligible;
        if (reach_ == kEndless || all.ending != Ending::finished) break;
        reach_ = pace.next_reach(reach_, std::ranges::max(base_), round->effort, negligible);
        fresh_bounds = !bounds.finished() && round->effort > kEffortBeforeWiderBounds * blend_bounds_.arcs_scanned();
        if (fresh_bounds) all.effort += search.widen_bounds(budget, counters);
    }
    if (budget.spent()) all.ending = Ending::out_of_budget;
    return all;
}

}  // namespace paretopath::pareto
