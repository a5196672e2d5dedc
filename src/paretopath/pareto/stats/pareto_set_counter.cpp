#include "paretopath/pareto/stats/pareto_set_counter.h"

#include <unordered_map>

namespace paretopath::pareto {

ParetoCounter::ParetoCounter(const kernels::Isa& isa, std::span<const Cost> costs, std::size_t dimensions)
    : costs_(costs), dimensions_(dimensions), fronts_(isa, std::max<std::size_t>(dimensions - 1, 2)) {}

std::uint32_t ParetoCounter::count(std::span<std::uint32_t> labels) {
    if (labels.size() == 1) return 1;
    const auto costs_of = [&](std::uint32_t label) { return costs_.subspan(label * dimensions_, dimensions_); };
    std::ranges::sort(labels, std::ranges::lexicographical_compare, costs_of);
    arena_.reset();
    kernels::Storage earlier{};
    std::array<Cost, kMaxDimensions> rest{};
    return static_cast<std::uint32_t>(std::ranges::count_if(labels, [&](std::uint32_t label) {
        std::ranges::copy(costs_of(label).subspan(1), rest.begin());
        return fronts_.insert(earlier, rest.data(), arena_);
    }));
}

void count_fronts(const std::vector<Path>& paths, Counters& counters) {
    std::unordered_map<NodeId, std::uint32_t> sizes;
    for (const Path& path : paths) ++sizes[path.target];
    for (const auto& [node, size] : sizes) counters.sets.push_back({node, size});
}

}  // namespace paretopath::pareto
