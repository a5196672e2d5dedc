#include "paretopath/constrained/baselines/heuristic.h"

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"

namespace paretopath::constrained::baselines {

ConstrainedHeuristic::ConstrainedHeuristic(const Model& model, std::string_view name, Aim aim)
    : model_(model), name_(name) {
    const Criterion& goal = model.criteria[0];
    if (goal.bottleneck() || (aim == Aim::fewest_hops && !same_word(goal.name, "hops")))
        fail("the algorithm {} cannot honour --minimize {}; exact can", name, printable(goal.name));
    for (std::uint32_t d = 0; d < model.limits.size(); ++d) {
        if (model.limits[d] != kInfinite) limited_.push_back(d);
    }
}

void ConstrainedHeuristic::solve(const Query& query, Budget& budget, Answer& answer) {
    if (query.source == query.targets[0]) {
        answer.paths.push_back(model_.path_along(query.source, {}));
        return;
    }
    const bool proved_empty = search(query.source, query.targets[0], budget, answer);
    if (!answer.paths.empty()) {
        answer.status = Status::approximate;
        answer.reason = "from a heuristic: within the limits, but perhaps not the best";
    } else if (!proved_empty) {
        answer.status = Status::unknown;
        answer.reason = std::string(name_) + " found no path within the limits; --algorithm exact decides";
    }
}

LinearCost::LinearCost(const Costs& limits, std::span<const std::uint32_t> limited, std::uint32_t boosted,
                       double boost) {
    constexpr double kRoundingMargin = 1 - 1e-12;
    double of_limits = 0;
    for (const std::uint32_t d : limited) {
        const auto limit = static_cast<double>(limits[d]);
        terms_.emplace_back(d, limits[d] == 0 ? 0 : 1 / limit + (d == boosted ? boost : 0));
        of_limits += terms_.back().second * limit;
    }
    for (auto& [d, factor] : terms_)
        factor = limits[d] == 0 ? 2.0 * kOfLimits : factor / of_limits * kOfLimits * kRoundingMargin;
}

}  // namespace paretopath::constrained::baselines
