// A two-dimensional front as a staircase: x rises and y falls, so one binary search answers a check.
#pragma once

#include "kernels/label_sets/blocks.h"

namespace paretopath::kernels {

template <class Value>
struct Staircase {
    struct Step {
        Value x, y;
    };

    static Step* steps(const Storage& set) { return static_cast<Step*>(set.data); }

    // Counts the steps whose x is no greater than this, by a binary search without branches on the data.
    static std::size_t steps_up_to(const Storage& set, Value x) {
        if (set.size == 0) return 0;
        const Step* base = steps(set);
        for (std::size_t left = set.size; left > 1; left -= left / 2) base += base[left / 2].x <= x ? left / 2 : 0;
        return static_cast<std::size_t>(base - steps(set)) + (base->x <= x ? 1 : 0);
    }

    static bool covers(const Storage& set, Value x, Value y) {
        const std::size_t before = steps_up_to(set, x);
        return before > 0 && steps(set)[before - 1].y <= y;
    }

    // Adds the point unless the staircase covers it, and returns whether it did. It drops the steps that the point
    // covers.
    static bool insert(Storage& set, Value x, Value y, Arena& arena) {
        std::size_t end = steps_up_to(set, x);
        if (end > 0 && steps(set)[end - 1].y <= y) return false;
        const std::size_t at = end - (end > 0 && steps(set)[end - 1].x == x ? 1 : 0);
        while (end < set.size && steps(set)[end].y >= y) ++end;
        if (end != at + 1) {
            set.reserve((set.size + 1) * sizeof(Step), set.size * sizeof(Step), arena);
            std::memmove(steps(set) + at + 1, steps(set) + end, (set.size - end) * sizeof(Step));
            set.size = static_cast<std::uint32_t>(set.size + at + 1 - end);
        }
        steps(set)[at] = {x, y};
        return true;
    }
};

}  // namespace paretopath::kernels
