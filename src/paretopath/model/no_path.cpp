#include "paretopath/model/no_path.h"

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"

namespace paretopath::inline model {
namespace {

// Drops the limits on paths, and makes their columns the first criteria. The other criteria stay, since an infinite
// value in them closes a link.
Requirements without_limits(Requirements wanted) {
    auto measured = wanted.measured();
    std::rotate(measured.begin(), measured.begin() + static_cast<std::ptrdiff_t>(wanted.criteria.size()),
                measured.end());
    measured.resize(std::min(measured.size(), kMaxDimensions));
    wanted.criteria = std::move(measured);
    wanted.path_limits.clear();
    wanted.query_limits.clear();
    return wanted;
}

}  // namespace

Cost NoPathExplainer::best_value(Relaxed& relaxed, std::uint32_t dimension, const Query& query, const Budget& budget) {
    relaxed.for_query.aim_at(query);
    return distance_search_.find(relaxed.for_query.get().network, dimension, query,
                                 [&](std::size_t) { return budget.time_is_up(); });
}

std::string NoPathExplainer::unreachable(const Query& query, const Budget& budget) {
    const auto name = [&](NodeId node) { return quote(model_->graph.nodes.name(node)); };
    std::string reason = fmt::format("unreachable: no path leads from {} to {}", name(query.source),
                                     query.targets.size() == 1 ? name(query.targets[0]) : "any target");
    if (!model_->requirements.leaves_out_anything()) return reason;
    if (!unfiltered_) {
        Graph bare = model_->graph;
        bare.columns.clear();
        Requirements none;
        none.criteria = {{"hops", Kind::sum}};
        unfiltered_ = std::make_unique<Relaxed>(bare, none);
    }
    if (best_value(*unfiltered_, 0, query, budget) == kInfinite) return reason;
    return reason + " without the links and nodes that are left out";
}

std::string NoPathExplainer::explain(const Query& query, const Budget& budget) {
    const Requirements& wanted = model_->requirements;
    if (model_->avoids(query.source))
        return fmt::format("the source {} is to be avoided", quote(model_->graph.nodes.name(query.source)));
    std::vector<std::optional<PathLimit>> limits(wanted.path_limits.begin(), wanted.path_limits.end());
    for (std::size_t i = 0; i < wanted.query_limits.size(); ++i) limits.push_back(wanted.own_limit(query, i));
    if (std::ranges::none_of(limits, &std::optional<PathLimit>::has_value)) return unreachable(query, budget);

    constexpr const char* kNoTime = "no path meets the limits; the time limit left no time to find out why";
    if (budget.time_is_up()) return kNoTime;
    if (!unlimited_) unlimited_ = std::make_unique<Relaxed>(model_->graph, without_limits(wanted));
    std::vector<std::string> broken;
    std::vector<std::string> alone;
    for (std::uint32_t d = 0; d < std::min(limits.size(), kMaxDimensions); ++d) {
        const std::optional<PathLimit>& limit = limits[d];
        if (!limit) continue;
        const Cost best = best_value(*unlimited_, d, query, budget);
        if (best == kInfinite) return unreachable(query, budget);
        if (budget.time_is_up()) return kNoTime;
        const Criterion& criterion = unlimited_->model.criteria[d];
        const bool is_broken = criterion.cost_within(limit->bound) < best;
        std::string value = criterion.value_text(best);
        // A product that falls just short may be written like its limit.
        if (is_broken && criterion.kind == Kind::prod && parse_decimal(value) == parse_decimal(limit->bound.text()))
            value.insert(0, "just below ");
        if (is_broken) broken.push_back(fmt::format("{} cannot be met: the best possible is {}", limit->text, value));
        alone.push_back(fmt::format("{} (best possible {})", limit->text, value));
    }
    return broken.empty() ? "each limit can be met, but not all at once: " + join(alone, ", ") : join(broken, "; ");
}

}  // namespace paretopath::inline model
