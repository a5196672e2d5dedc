// Turns the solutions of a forward search into the paths of its result.
#pragma once

#include <algorithm>

#include "paretopath/pareto/forward/search_state.h"

namespace paretopath::pareto {

// Cuts the result back to the paths that were built before the time ran out. A path can be dominated by another of the
// same key, so those of the last, unfinished key go too.
template <class Value, std::size_t Width>
void keep_built_paths(std::span<const Solution<Value, Width>> solutions, const SearchState<Value, Width>& state,
                      Budget& budget, SearchResult& result) {
    std::size_t built = 0;
    while (built < solutions.size() && !result.paths[built].costs.empty()) ++built;
    if (built == solutions.size()) return;
    const Value key = solutions[built].f[0];
    while (built > 0 && solutions[built - 1].f[0] == key) --built;
    result.paths.resize(built);
    result.complete_below = state.space.leading_cost(key);
    result.ending = Ending::out_of_budget;
    budget.exhausted(0);  // so that the budget records the time limit as the reason
}

// Fills `result.paths` from the solutions that are final, which are those below `result.complete_below`.
template <class Value, std::size_t Width>
void build_paths(std::vector<Solution<Value, Width>>& solutions, bool in_order_of_keys,
                 const SearchState<Value, Width>& state, Budget& budget, SearchResult& result) {
    using Solution = pareto::Solution<Value, Width>;
    constexpr std::size_t kPathsBetweenLooks = 1024;
    constexpr Effort kEffortOfAPath = 8, kEffortWithItsLinks = 64;
    const ForwardTask& task = *state.task;
    std::erase_if(solutions,
                  [&](const Solution& found) { return state.space.leading_cost(found.f[0]) >= result.complete_below; });
    if (!in_order_of_keys)
        std::ranges::stable_sort(solutions, {}, [](const Solution& solution) { return solution.f[0]; });
    result.paths.reserve(solutions.size());
    kernels::prefer_huge_pages(result.paths.data(), solutions.size() * sizeof(Path));
    result.paths.resize(solutions.size());
    const auto build = [&](const TaskPool::Range& range) {
        std::vector<LinkId> links;
        for (std::size_t i = range.begin; i < range.end; ++i) {
            if (i % kPathsBetweenLooks == kPathsBetweenLooks - 1 && budget.time_is_up()) return;
            if (task.with_links) state.parent_links.links_to(solutions[i].number, links);
            result.paths[i] = {solutions[i].node, links, state.space.costs_of(solutions[i].f), {}};
        }
    };
    TaskPool& pool = *state.context->pool;
    const Effort effort_of_each = task.with_links ? kEffortWithItsLinks : kEffortOfAPath;
    pool.for_ranges(pool.split(solutions.size(), solutions.size() * effort_of_each), build);
    if (budget.time_is_up()) keep_built_paths<Value, Width>(solutions, state, budget, result);
}

}  // namespace paretopath::pareto
