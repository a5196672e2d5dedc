#include "paretopath/pareto/zones/approximation_factor.h"

#include <cmath>

#include "paretopath/pareto/zones/local_upper_bounds.h"

namespace paretopath::pareto {
namespace {

constexpr std::size_t kFewestZonesForAFactor = 4096, kEffortForEachZone = 1024;
constexpr double kMargin = 1e-12;  // for the rounding of doubles

// The zone's ratio, as the header defines it. Only the criteria of `scaled` are multiplied by the factor, so the
// others' terms are taken off the thresholds.
double ratio_of(const Cost* corner, const ProvedBounds& proved, const Scalarisations& scalarisations,
                std::uint32_t scaled) {
    std::array<double, kMaxCriteria> beyond{};
    double least = HUGE_VAL;
    std::uint32_t unbounded = 0;
    for (std::uint32_t d = 0; d < scalarisations.criteria(); ++d) {
        if (corner[d] < proved.ideal[d]) return 1;
        beyond[d] = static_cast<double>(corner[d] + 1);
        if (corner[d] == kMaxPathCost) {
            unbounded |= 1U << d;
        } else if ((scaled >> d & 1) != 0 && proved.ideal[d] > 0) {
            least = std::min(least, beyond[d] / static_cast<double>(proved.ideal[d]));
        }
    }
    for (std::size_t lane = 0; lane < scalarisations.count(); ++lane) {
        double value = 0;
        double threshold = static_cast<double>(proved.thresholds[lane]) * (1 - kMargin);
        for (std::uint32_t d = 0; d < scalarisations.criteria(); ++d) {
            const double term = static_cast<double>(scalarisations.weight(lane, d)) * beyond[d];
            if (term > 0 && (unbounded >> d & 1) != 0) threshold = 0;
            if ((scaled >> d & 1) != 0) {
                value += term;
            } else {
                threshold -= term;
            }
        }
        if (threshold > 0) least = std::min(least, value / threshold);
    }
    return least;
}

}  // namespace

std::optional<double> approximation_factor(const std::vector<Path>& paths, const ProvedBounds& proved,
                                           const Scalarisations& scalarisations, const SearchTask& task,
                                           Effort effort) {
    double factor = 1;
    double ratio = 0;
    const auto open = [&](const Cost* corner) {
        ratio = ratio_of(corner, proved, scalarisations, task.epsilon.sums);
        return ratio > factor;
    };
    const CornerVisitor visitor{open, [&](const Cost*) { factor = ratio; }};
    LocalUpperBounds corners(criteria_of(paths, task.objectives), task.objectives);
    const auto visitor_of = [&](std::size_t) -> auto& { return visitor; };
    const std::size_t most_zones = kFewestZonesForAFactor + effort / kEffortForEachZone;
    while (!corners.visit(most_zones, visitor_of)) corners.use_fewer_points();
    if (factor == HUGE_VAL) return std::nullopt;
    return std::max(factor * (1 + kMargin), 1 + task.epsilon.value.approximate());
}

}  // namespace paretopath::pareto
