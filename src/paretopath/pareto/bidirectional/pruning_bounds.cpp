#include "paretopath/pareto/bidirectional/pruning_bounds.h"

#include <algorithm>

namespace paretopath::pareto {
namespace {

constexpr Cost kHighestLevel = kernels::kUnusedLane<std::int32_t> - 1;

Level levels_in(const std::vector<Reach>& steps) {
    return steps.empty() ? 0 : static_cast<Level>(std::min(steps.back().level, kHighestLevel) + 1);
}

}  // namespace

void Horizon::aim(const Network& network, const Sector& sector, KnownFront& known, std::vector<Path>& walks) {
    constexpr std::size_t kSamples = 32;
    const LevelOf level_of(network.bottlenecks);
    Cost highest = 0;
    for (std::size_t i = 0; i < kSamples && network.arc_count() > 0; ++i)
        highest = std::max(highest, level_of(network.forward.cost(network.sample_arc(i, kSamples))));
    shift_ = static_cast<unsigned>(std::bit_width(highest / kCells));
    known_ = &known;
    walks_ = &walks;
    known.aim(sector);
    changed_ = true;
    update(0);
}

void Horizon::update(Cost radii) {
    changed_ |= known_->learn();
    if (std::exchange(changed_, false)) {
        open_steps_ = known_->reach();
        levels_ = levels_in(open_steps_);
        auto* cell = cells_.begin();
        for (const Reach& step : open_steps_) {
            auto* const end = std::max(cell, cells_.begin() + std::min<Cost>(step.level >> shift_, kCells - 1) + 1);
            std::fill(std::exchange(cell, end), end, step.distance);
        }
        std::fill(cell, cells_.end(), 0);
    }
    while (!open_steps_.empty() && open_steps_.back().distance <= radii) open_steps_.pop_back();
    open_levels_ = levels_in(open_steps_);
}

Path* Horizon::offer(std::span<const Cost> costs) {
    if (!known_->add(costs.data())) return nullptr;
    changed_ = true;
    return &walks_->emplace_back(Path{.costs = Costs(costs.begin(), costs.end())});
}

}  // namespace paretopath::pareto
