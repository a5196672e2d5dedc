#include "paretopath/pareto/zones/approximation_factor.h"

#include <cmath>

#include "paretopath/pareto/zones/local_upper_bounds.h"

namespace paretopath::pareto {
namespace {

constexpr std::size_t kZonesOfAnyShortfall = 4096, kEffortForEachZone = 1024;
constexpr double kMargin = 1e-12;  // for the rounding of doubles

// No vector in a zone is a factor this great above a missing one.
double ratio_of(const Cost* corner, const Searched& searched, const Weights& weights, std::uint32_t scaled) {
    std::array<double, kMaxCriteria> beyond{};
    double least = HUGE_VAL;
    std::uint32_t unbounded = 0;
    for (std::uint32_t d = 0; d < weights.criteria(); ++d) {
        if (corner[d] < searched.ideal[d]) return 1;
        beyond[d] = static_cast<double>(corner[d] + 1);
        if (corner[d] == kMaxPathCost) {
            unbounded |= 1U << d;
        } else if ((scaled >> d & 1) != 0 && searched.ideal[d] > 0) {
            least = std::min(least, beyond[d] / static_cast<double>(searched.ideal[d]));
        }
    }
    for (std::size_t lane = 0; lane < weights.blends(); ++lane) {
        double value = 0;
        double level = static_cast<double>(searched.levels[lane]) * (1 - kMargin);
        for (std::uint32_t d = 0; d < weights.criteria(); ++d) {
            const double term = static_cast<double>(weights.at(lane, d)) * beyond[d];
            if (term > 0 && (unbounded >> d & 1) != 0) level = 0;
            (scaled >> d & 1) != 0 ? value += term : level -= term;
        }
        if (level > 0) least = std::min(least, value / level);
    }
    return least;
}

}  // namespace

std::optional<double> shortfall(const std::vector<Path>& paths, const Searched& searched, const Weights& weights,
                                const SearchTask& task, Effort effort) {
    double factor = 1;
    double ratio = 0;
    const auto open = [&](const Cost* corner) {
        ratio = ratio_of(corner, searched, weights, task.plain_sums);
        return ratio > factor;
    };
    const CornerVisitor visitor{open, [&](const Cost*) { factor = ratio; }};
    Corners corners(criteria_of(paths, task.objectives), task.objectives);
    while (!corners.visit(
        kZonesOfAnyShortfall + effort / kEffortForEachZone, [&](std::size_t) -> auto& { return visitor; }))
        corners.use_fewer_points();
    if (factor == HUGE_VAL) return std::nullopt;
    return std::max(factor * (1 + kMargin), 1 + task.epsilon.approximate());
}

}  // namespace paretopath::pareto
