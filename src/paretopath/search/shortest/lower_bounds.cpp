#include "paretopath/search/shortest/lower_bounds.h"

namespace paretopath::inline search {

void LowerBounds::start(const Network& network, std::span<const NodeId> targets, const Costs& limits,
                        std::uint32_t skipped) {
    constexpr NodeId kNodesThatFitCache = 30'000;
    ++starts_;
    BackwardSearches::start({.node_count = network.node_count,
                             .incoming = network.backward.arrays(),
                             .bottlenecks = network.bottlenecks,
                             .targets = targets,
                             .limits = limits,
                             .searched = targets.empty() ? 0 : ~skipped,
                             .lazy = network.node_count > kNodesThatFitCache && network.shape == Shape::small_world});
}

void LowerBounds::grow(std::size_t arcs, TaskPool& pool, Budget& budget) {
    const auto run_tasks = [&pool](std::size_t count, std::size_t work, const std::function<void(std::size_t)>& task) {
        TaskPool& threads = pool.parts_for(work) > 1 ? pool : TaskPool::one_thread();
        threads.for_each(count, [&](std::size_t index, std::size_t) { task(index); });
    };
    if (finished()) return;
    ++growths_;
    BackwardSearches::grow(arcs, run_tasks, [&] { return budget.exhausted(bytes()); });
}

}  // namespace paretopath::inline search
