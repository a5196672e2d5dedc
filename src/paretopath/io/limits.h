// Limits on input, far above real files. They bound what a damaged or hostile file can cost.
#pragma once

#include <cstddef>

namespace paretopath::io {

inline constexpr std::size_t kMaxNameBytes = 4096;
inline constexpr std::size_t kMaxColumns = 1024;
// A format or a delimiter is recognised by so much of a line.
inline constexpr std::size_t kLineSampleBytes = 1 << 16;
inline constexpr std::size_t kMaxNesting = 64;
// Nodes that a header may claim beyond those that its links could touch.
inline constexpr std::size_t kMaxIsolatedNodes = 10'000'000;
// Compressed data may grow by this factor, plus the allowance.
inline constexpr std::size_t kMaxExpansion = 100;
inline constexpr std::size_t kExpansionAllowance = 64 << 20;
// Links times columns may reach this factor times the cells that are there, plus the allowance.
inline constexpr std::size_t kMaxSparseness = 64;
inline constexpr std::size_t kSparsenessAllowance = 4'000'000;

}  // namespace paretopath::io
