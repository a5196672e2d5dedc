// Sorting on a pool's spare threads.
#pragma once

#include <algorithm>
#include <bit>
#include <span>

#include "paretopath/tasks/task_pool.h"

namespace paretopath::inline tasks {

// Sorts the items by `before`. With spare threads it sorts a run on each, and merges the runs in pairs.
template <class T, class Before>
void sort_in_parallel(std::span<T> items, TaskPool& pool, const Before& before) {
    constexpr std::size_t kWorkOfAnItem = 16;
    const std::size_t runs = std::bit_floor(std::min(pool.parts_for(kWorkOfAnItem * items.size()), pool.spare() + 1));
    if (runs == 1) return std::sort(items.begin(), items.end(), before);
    const auto at = [&](std::size_t run) { return items.data() + items.size() * run / runs; };
    pool.for_each(runs, [&](std::size_t run, std::size_t) { std::sort(at(run), at(run + 1), before); });
    for (std::size_t half = 1; half < runs; half *= 2) {
        pool.for_each(runs / half / 2, [&](std::size_t pair, std::size_t) {
            std::inplace_merge(at(2 * pair * half), at((2 * pair + 1) * half), at((2 * pair + 2) * half), before);
        });
    }
}

}  // namespace paretopath::inline tasks
