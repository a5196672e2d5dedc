#include "paretopath/pareto/bidirectional/pruning_bounds.h"

#include <algorithm>

namespace paretopath::pareto {
namespace {

constexpr Cost kHighestRank = kernels::kUnusedLane<std::int32_t> - 1;

BottleneckRank bottleneck_bound_of(const std::vector<DistanceBound>& steps) {
    return steps.empty() ? 0 : static_cast<BottleneckRank>(std::min(steps.back().bottleneck, kHighestRank) + 1);
}

}  // namespace

void PruningBounds::begin_sector(const Network& network, const Sector& sector, SearchRegion& region,
                                 std::vector<Path>& walks) {
    constexpr std::size_t kSamples = 32;
    const FirstBottleneck bottleneck_of(network.bottlenecks);
    Cost highest = 0;
    for (std::size_t i = 0; i < kSamples && network.arc_count() > 0; ++i)
        highest = std::max(highest, bottleneck_of(network.forward.cost(network.sample_arc(i, kSamples))));
    shift_ = static_cast<unsigned>(std::bit_width(highest / kCells));
    region_ = &region;
    walks_ = &walks;
    region.begin_sector(sector);
    changed_ = true;
    update(0);
}

void PruningBounds::update(Cost radii) {
    changed_ |= region_->read_shared_solutions();
    if (changed_) {
        changed_ = false;
        open_steps_ = region_->distance_bounds();
        bottleneck_bound_ = bottleneck_bound_of(open_steps_);
        auto* cell = cells_.begin();
        for (const DistanceBound& step : open_steps_) {
            auto* const end =
                std::max(cell, cells_.begin() + std::min<Cost>(step.bottleneck >> shift_, kCells - 1) + 1);
            std::fill(cell, end, step.distance);
            cell = end;
        }
        std::fill(cell, cells_.end(), 0);
    }
    while (!open_steps_.empty() && open_steps_.back().distance <= radii) open_steps_.pop_back();
    open_bottleneck_bound_ = bottleneck_bound_of(open_steps_);
}

Path* PruningBounds::offer(std::span<const Cost> costs) {
    if (!region_->add(costs.data())) return nullptr;
    changed_ = true;
    return &walks_->emplace_back(Path{.costs = Costs(costs.begin(), costs.end())});
}

}  // namespace paretopath::pareto
