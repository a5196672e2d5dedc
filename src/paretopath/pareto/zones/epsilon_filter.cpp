#include "paretopath/pareto/zones/epsilon_filter.h"

#include "kernels/label_sets/fronts.h"

namespace paretopath::pareto {

EpsilonFilter::EpsilonFilter(std::span<const Cost> vectors, const Scalarisations& scalarisations,
                             const SearchTask& task, const kernels::Isa& isa, const std::function<bool()>& must_stop)
    : scalarisation_count_(task.epsilon.order == PickOrder::by_depth ? scalarisations.count() : 0) {
    const std::size_t criteria = task.objectives;
    const auto vector = [&](const Pick& pick) { return vectors.subspan(pick.index * criteria, criteria); };
    std::vector<Pick> order;
    for (std::size_t index = 0; index < vectors.size() / criteria; ++index) {
        order.push_back({0, index});
        for (std::size_t lane = 0; lane < scalarisation_count_; ++lane) {
            const Int128 value = scalarisations.value(lane, vector(order.back()).data());
            best_[lane] = index == 0 ? value : std::min(best_[lane], value);
        }
    }
    for (Pick& pick : order)
        pick.depth = scalarisation_count_ == 0 ? 0 : scalarisations.depth(vector(pick).data(), best_);
    std::ranges::sort(order, [&](const Pick& a, const Pick& b) {
        const auto rank = [&](const Pick& pick) { return std::pair(pick.depth, vector(pick)[task.lead]); };
        return rank(a) != rank(b) ? rank(a) < rank(b) : std::ranges::lexicographical_compare(vector(a), vector(b));
    });

    const kernels::Fronts<Cost> fronts(isa, criteria);
    kernels::Storage matched{};
    kernels::Arena arena;
    std::array<Cost, kMaxCriteria> least{};
    for (const Pick& candidate : order) {
        if (fronts.covers(matched, vector(candidate).data())) continue;
        std::ranges::copy(vector(candidate), least.begin());
        task.epsilon.lower_to_least_matched(least.data());
        fronts.insert(matched, least.data(), arena);
        picks_.push_back(candidate);
        if (picks_.size() % 1024 == 0 && must_stop && must_stop()) break;
    }
}

Int128 EpsilonFilter::depth_within(const LaneValues& thresholds) const {
    Int128 depth = thresholds[0] - best_[0];
    for (std::size_t lane = 1; lane < scalarisation_count_; ++lane)
        depth = std::min(depth, thresholds[lane] - best_[lane]);
    return depth;
}

void keep_epsilon_picks(std::vector<Path>& paths, const Scalarisations& scalarisations, const SearchTask& task,
                        const kernels::Isa& isa, const std::function<bool()>& must_stop) {
    const EpsilonFilter filter(criteria_of(paths, task.objectives), scalarisations, task, isa, must_stop);
    std::vector<Path> picked;
    for (const EpsilonFilter::Pick& pick : filter.picks()) picked.push_back(std::move(paths[pick.index]));
    paths = std::move(picked);
    sort_best_first(paths);
}

}  // namespace paretopath::pareto
