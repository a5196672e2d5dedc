// Puts the values of a sum or a bottleneck on one scale of whole numbers.
//
// The scale is the finest at which each value fits 63 bits, and for a sum each path's total fits kMaxPathCost. Where
// that is too coarse for some values, they are rounded to the nearest unit, once, from the numbers as they were read.
// That is meant for floats, whose last digits are noise. So without --decimals, the column is refused if rounding
//   - changes a value of kDeliberateDigits significant digits or fewer, or
//   - moves the median of the values above 0 by a millionth of itself.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "paretopath/graph/criterion.h"

namespace paretopath::inline graph {

inline constexpr int kDeliberateDigits = 9;

// Scales the values of these columns. The arguments are those of encode(), but for a bottleneck too the costs are the
// scaled values, not ranks. Throws InputError, which names the largest cell.
Encoded scale_values(std::span<const Column> parts, std::string_view name, Kind kind, std::size_t steps);

// Whether the dearest `steps` of the costs add up to more than kMaxPathCost.
bool path_may_overflow(const std::vector<Cost>& costs, std::size_t steps);
// Throws InputError for the cell with the highest of the costs, which are those of the parts' rows in order.
[[noreturn]] void reject_too_large(std::span<const Column> parts, const std::vector<Cost>& costs);

}  // namespace paretopath::inline graph
