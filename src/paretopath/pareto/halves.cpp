#include "paretopath/pareto/halves.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "paretopath/base/bits.h"

namespace paretopath::pareto {
namespace {

// Targets that share one forward search. A hub holds the backward labels of them all, so more would slow its checks.
constexpr std::size_t kGoalsAtOnce = 32;

// The bounding box of some corners' directions. A direction is the logarithms of the sums, less their mean.
class Directions {
public:
    explicit Directions(std::uint32_t sums) : sums_(sums) {
        low_.fill(HUGE_VAL);
        high_.fill(-HUGE_VAL);
    }

    // Takes the corner in if one cone can then still hold them all.
    void offer(const Cost* corner) {
        Directions wider = *this;
        std::array<double, kMaxDimensions> logs;
        double mean = 0;
        for (const std::uint32_t d : Bits(sums_)) mean += logs[d] = std::log(static_cast<double>(corner[d] + 1));
        mean /= std::popcount(sums_);
        for (const std::uint32_t d : Bits(sums_)) {
            wider.low_[d] = std::min(low_[d], logs[d] - mean);
            wider.high_[d] = std::max(high_[d], logs[d] - mean);
            if (wider.high_[d] - wider.low_[d] > kMargin * std::log(Sector::kSpread)) return;
        }
        wider.size_ = std::max(size_, mean);
        *this = wider;
    }

    Sector sector() const {
        std::array<double, kMaxDimensions> centre{};
        for (const std::uint32_t d : Bits(sums_)) centre[d] = std::exp(size_ + (low_[d] + high_[d]) / 2);
        return {sums_, centre};
    }

private:
    static constexpr double kMargin = 0.95;  // so that rounding leaves every corner inside

    std::uint32_t sums_;
    std::array<double, kMaxDimensions> low_, high_;
    double size_ = 0;
};

// Around an open zone that is bounded in the fewest sums. Nothing if no zone is open.
std::optional<Sector> next_sector(const Network& network, std::span<const Goal> goals) {
    std::optional<std::uint32_t> fewest;
    std::vector<const Cost*> corners;
    const auto order = [](std::uint32_t sums) { return std::pair(std::popcount(sums), sums); };
    for (const Goal& goal : goals) {
        for (std::size_t zone = 0; zone < goal.zones.size(); ++zone) {
            const std::uint32_t sums = goal.zones.bounded_sums(goal.zones.corner(zone));
            if (!fewest || order(sums) < order(*fewest)) {
                fewest = sums;
                corners.clear();
            }
            if (sums == *fewest) corners.push_back(goal.zones.corner(zone));
        }
    }
    if (!fewest) return std::nullopt;
    // Without a bottleneck, only a sum can order the search for a first path.
    if (std::popcount(*fewest) < 2) return Sector(*fewest == 0 && network.bottlenecks == 0 ? 1 : *fewest, {});
    std::ranges::sort(corners, {}, [&](const Cost* c) { return (c[0] + 1.0) / (c[1] + 1.0); });
    Directions directions(*fewest);
    for (const Cost* corner : corners) directions.offer(corner);
    return directions.sector();
}

}  // namespace

void Halves::search(const SearchTask& task, std::span<Goal> goals, SearchResult& result, Budget& budget,
                    Counters& counters) {
    const PhaseTimer timer(counters.seconds_search);
    for (Goal& goal : goals) {
        goal.zones.reset(task);
        goal.walks.clear();
    }
    if (!search_) search_ = make_sector_search(*task.network, tuning_, true);
    while (result.ending == Ending::finished) {
        const std::optional<Sector> sector = next_sector(*task.network, goals);
        if (!sector) break;
        result.ending = search_->run(task, *sector, goals, result.effort, budget, counters);
        if (result.ending != Ending::overflow) continue;
        search_ = make_sector_search(*task.network, tuning_, false);
        result.ending = Ending::finished;
    }
}

SearchResult Halves::run(const SearchTask& task, bool per_target, Budget& budget, Counters& counters) {
    SearchResult result;
    const std::size_t targets_a_goal = per_target ? 1 : task.query.targets.size();
    for (std::span targets(task.query.targets); !targets.empty() && result.ending == Ending::finished;) {
        std::size_t count = 0;
        for (; count < kGoalsAtOnce && !targets.empty(); targets = targets.subspan(targets_a_goal)) {
            if (count == goals_.size()) goals_.emplace_back(*tuning_.isa);
            goals_[count++].targets.assign(targets.data(), targets.data() + targets_a_goal);
        }
        search(task, std::span(goals_).first(count), result, budget, counters);

        const PhaseTimer timer(counters.seconds_paths);
        for (Goal& goal : std::span(goals_).first(count)) {
            keep_front(goal.walks, task.objectives);
            for (Path& walk : goal.walks) {
                if (goal.zones.size() == 0 || goal.zones.proves(walk.costs)) result.paths.push_back(std::move(walk));
            }
        }
    }
    return result;
}

}  // namespace paretopath::pareto
