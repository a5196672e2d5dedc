#include "paretopath/sweep/workloads/quality.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <set>

#include "paretopath/search/path_reader.h"

namespace paretopath::sweep {

Points points_of(const Model& model, const Answer& answer) {
    Points points;
    for (const Path& path : PathReader(answer, PathReader::Need::values)) {
        auto& point = points.emplace_back(model.objectives);
        for (std::size_t d = 0; d < point.size(); ++d) point[d] = model.criteria_in(answer)[d].value(path.costs[d]);
    }
    for (const Pair& pair : answer.pairs)
        points.push_back({model.criteria_in(answer)[0].value(pair.cost), static_cast<double>(pair.shared)});
    return points;
}

std::vector<std::pair<double, double>> extent_of(const Model& model, const Answer& answer) {
    std::vector<std::pair<double, double>> extent;
    const auto add = [&](const Criterion& criterion, const auto& items, const auto& cost_of) {
        const auto [best, worst] = std::ranges::minmax_element(items, {}, cost_of);
        extent.emplace_back(std::minmax({criterion.value(cost_of(*best)), criterion.value(cost_of(*worst))}));
    };
    std::vector<std::array<Cost, 2>> costs(answer.path_count() > 0 ? model.objectives : 0, {kInfinite, 0});
    for (const Path& path : PathReader(answer, PathReader::Need::values)) {
        for (std::size_t d = 0; d < costs.size(); ++d)
            costs[d] = {std::min(costs[d][0], path.costs[d]), std::max(costs[d][1], path.costs[d])};
    }
    for (std::size_t d = 0; d < costs.size(); ++d) add(model.criteria_in(answer)[d], costs[d], std::identity{});
    if (answer.pairs.empty()) return extent;
    add(model.criteria_in(answer)[0], answer.pairs, [](const Pair& pair) { return pair.cost; });
    add(Criterion{}, answer.pairs, [](const Pair& pair) { return pair.shared; });
    return extent;
}

Quality compare_fronts(const Points& found, const Points& exact) {
    if (exact.empty()) return {NAN, NAN, NAN};
    std::vector<double> scale(exact.front().size());
    for (const auto& point : exact) std::ranges::transform(scale, point, scale.begin(), std::ranges::max);
    std::ranges::replace(scale, 0.0, 1.0);
    double distances = 0;
    for (const auto& point : found) {
        double nearest = HUGE_VAL;
        for (const auto& other : exact) {
            double squares = 0;
            for (std::size_t d = 0; d < scale.size(); ++d) {
                const double gap = point[d] == other[d] ? 0 : (point[d] - other[d]) / scale[d];
                squares += gap * gap;
            }
            nearest = std::min(nearest, squares);
        }
        distances += std::sqrt(nearest);
    }
    const std::set<std::vector<double>> distinct(found.begin(), found.end());
    const auto hits = std::ranges::count_if(exact, [&](const auto& point) { return distinct.contains(point); });
    const auto size = static_cast<double>(exact.size());
    return {static_cast<double>(found.size()) / size,
            found.empty() ? NAN : distances / static_cast<double>(found.size()), static_cast<double>(hits) / size};
}

}  // namespace paretopath::sweep
