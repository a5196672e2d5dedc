// The order of some points in the leaves of a k-d tree: each aligned run of 2^k points is a box of its own.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace paretopath::kernels {

// Splits the entries at a power of two by one dimension, and each part by the next. An entry holds a point's number in
// its lower half. The dimensions take turns, which needs no scale to compare them by.
template <class ValueOf>
void halve_by_turns(std::span<std::uint64_t> entries, std::size_t dimension, std::size_t dimensions, std::size_t leaf,
                    const ValueOf& value_of) {
    if (entries.size() <= leaf) return;
    for (std::uint64_t& entry : entries) {
        const auto point = static_cast<std::uint32_t>(entry);
        entry = std::uint64_t{value_of(point, dimension)} << 32 | point;
    }
    const std::size_t half = std::bit_ceil(entries.size()) / 2;
    std::ranges::nth_element(entries, entries.begin() + static_cast<std::ptrdiff_t>(half));
    for (const auto part : {entries.first(half), entries.subspan(half)})
        halve_by_turns(part, (dimension + 1) % dimensions, dimensions, leaf, value_of);
}

// Returns the numbers of the points in that order. value_of(point, dimension) is a 32-bit number, and runs of `leaf`
// points are not split further.
template <class ValueOf>
std::vector<std::uint32_t> kd_order(std::size_t count, std::size_t dimensions, std::size_t leaf,
                                    const ValueOf& value_of) {
    std::vector<std::uint64_t> entries(count);
    for (std::size_t point = 0; point < count; ++point) entries[point] = point;
    halve_by_turns(entries, 0, dimensions, leaf, value_of);
    return {entries.begin(), entries.end()};
}

}  // namespace paretopath::kernels
