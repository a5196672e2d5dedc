#include "paretopath/pareto/halves.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <optional>

#include "paretopath/base/bits.h"

namespace paretopath::pareto {
namespace {

constexpr Effort kEffortBetweenChecks = 16'384;
constexpr std::size_t kBytesOfAWalk = 4 * sizeof(Path);

// The bounding box of some corners' directions. A direction is the logarithms of the sums, less their mean.
class Directions {
public:
    explicit Directions(std::uint32_t sums) : sums_(sums) {
        low_.fill(HUGE_VAL);
        high_.fill(-HUGE_VAL);
    }

    // Takes the corner in if one cone can then still hold them all.
    void offer(const Direction& corner) {
        Directions wider = *this;
        Direction logs{};
        double mean = 0;
        for (const std::uint32_t d : Bits(sums_)) mean += logs[d] = std::log(corner[d]);
        mean /= std::popcount(sums_);
        for (const std::uint32_t d : Bits(sums_)) {
            wider.low_[d] = std::min(low_[d], logs[d] - mean);
            wider.high_[d] = std::max(high_[d], logs[d] - mean);
            if (wider.high_[d] - wider.low_[d] > kMargin * std::log(Sector::kSpread)) return;
        }
        wider.size_ = std::max(size_, mean);
        *this = wider;
    }

    Sector sector(const Network& network) const {
        Direction centre{};
        for (const std::uint32_t d : Bits(sums_)) centre[d] = std::exp(size_ + (low_[d] + high_[d]) / 2);
        return {network, sums_, centre};
    }

private:
    static constexpr double kMargin = 0.95;  // so that rounding leaves every corner inside

    std::uint32_t sums_;
    Direction low_{}, high_{};
    double size_ = 0;
};

// Around an open zone that is bounded in the fewest sums. Nothing if no zone is open.
std::optional<Sector> next_sector(const Network& network, const KnownFront& known) {
    std::optional<std::uint32_t> fewest;
    const auto order = [](std::uint32_t sums) { return std::pair(std::popcount(sums), sums); };
    for (std::size_t zone = 0; zone < known.size(); ++zone) {
        const std::uint32_t sums = known.bounded_sums(known.corner(zone));
        if (!fewest || order(sums) < order(*fewest)) fewest = sums;
    }
    if (!fewest) return std::nullopt;
    // Without a bottleneck, only a sum can order the search for a first path.
    if (std::popcount(*fewest) < 2) return Sector(network, *fewest == 0 && network.bottlenecks == 0 ? 1 : *fewest, {});
    std::vector<Direction> corners;
    for (std::size_t zone = 0; zone < known.size(); ++zone) {
        if (known.bounded_sums(known.corner(zone)) == *fewest) corners.push_back(known.direction(known.corner(zone)));
    }
    // Starting from one end of the front leaves no slivers between the cones.
    const auto first = static_cast<std::size_t>(std::countr_zero(*fewest));
    const auto last = static_cast<std::size_t>(std::bit_width(*fewest) - 1);
    std::ranges::sort(corners, {}, [&](const Direction& corner) { return corner[first] / corner[last]; });
    Directions directions(*fewest);
    for (const Direction& corner : corners) directions.offer(corner);
    return directions.sector(network);
}

}  // namespace

template <class Search>
bool Halves::finish(Search& search, std::size_t other_bytes, Effort limit, Budget& budget, const Counters& counters) {
    for (bool finished = false; !finished && result_.ending == Ending::finished;) {
        finished = search.advance(kEffortBetweenChecks);
        if (result_.effort + search.effort() + known_.effort() >= limit) result_.ending = Ending::out_of_effort;
        const std::size_t bytes = search.bytes() + other_bytes + known_.bytes() + result_.paths.size() * kBytesOfAWalk;
        if (budget.exhausted(bytes, counters.labels_expanded, result_.paths.size()))
            result_.ending = Ending::out_of_budget;
    }
    result_.effort += search.effort();
    return result_.ending == Ending::finished;
}

bool Halves::search(const SearchTask& task, const Sector& sector, Budget& budget, Counters& counters) {
    const auto meet = [&](bool mark_the_way) {
        horizon_.aim(*task.network, sector, known_, result_.paths);
        meeting_.start(task, sector, horizon_, mark_the_way, counters);
        return finish(meeting_, 0, task.effort_limit, budget, counters);
    };
    if (sector.lossless() && std::popcount(task.network->bottlenecks) <= 1) {
        if (!meet(false)) return false;
        if (meeting_.sufficed()) return true;
    }
    if (!meet(true)) return false;
    refinement_.start(task, sector, horizon_, meeting_.backward(), counters);
    return finish(refinement_, meeting_.bytes(), task.effort_limit, budget, counters);
}

SearchResult Halves::run(const SearchTask& task, Budget& budget, Counters& counters) {
    result_ = {};
    {
        const PhaseTimer timer(counters.seconds_search);
        known_.reset(task);
        while (const std::optional<Sector> sector = next_sector(*task.network, known_)) {
            if (!search(task, *sector, budget, counters)) break;
            known_.close();
        }
        result_.effort += known_.effort();
    }
    const PhaseTimer timer(counters.seconds_paths);
    keep_front(result_.paths, task.objectives);
    assert(known_.size() == 0 || result_.ending != Ending::finished);
    if (known_.size() > 0) std::erase_if(result_.paths, [&](const Path& walk) { return !known_.proves(walk.costs); });
    return std::move(result_);
}

}  // namespace paretopath::pareto
