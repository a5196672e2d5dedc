// Turns the labels that a search without targets has settled into each node's front. There may be millions, so this is
// done before they become paths.
#pragma once

#include <algorithm>

#include "kernels/label_sets/fronts.h"
#include "paretopath/pareto/task.h"

namespace paretopath::pareto {

// The solutions have `node` and `f`, as in label_space.h. They leave best first.
template <class Solution>
void keep_front_of_each_node(std::vector<Solution>& solutions, const SearchTask& task, const kernels::Isa& isa,
                             bool in_order_of_lead) {
    using Vector = decltype(Solution::f);
    const auto cost = [lead = std::size_t{task.lead}](const Solution& solution, std::size_t d) {
        return solution.f[d == 0 ? lead : d == lead ? 0 : d];
    };
    const auto before = [&](const Solution& a, const Solution& b) {
        for (std::size_t d = 0; d < std::tuple_size_v<Vector>; ++d) {
            if (cost(a, d) != cost(b, d)) return cost(a, d) < cost(b, d);
        }
        return a.node < b.node;
    };
    for (auto first = solutions.begin(); first != solutions.end();) {
        const auto last = std::find_if(first, solutions.end(), [&](const Solution& later) {
            return in_order_of_lead && task.lead == 0 && later.f[0] != first->f[0];
        });
        std::sort(std::exchange(first, last), last, before);
    }

    // In this order only an earlier one can dominate, and it is known to win on the first criterion.
    const kernels::Fronts<typename Vector::value_type> fronts(isa, std::max<std::size_t>(task.objectives - 1, 2));
    std::vector<kernels::Storage> at_node(task.network->node_count);
    kernels::Arena arena;
    std::array<typename Vector::value_type, kMaxDimensions> rest{};
    std::erase_if(solutions, [&](const Solution& solution) {
        for (std::size_t d = 1; d < std::min<std::size_t>(task.objectives, std::tuple_size_v<Vector>); ++d)
            rest[d - 1] = cost(solution, d);
        return !fronts.insert(at_node[solution.node], rest.data(), arena);
    });
}

}  // namespace paretopath::pareto
