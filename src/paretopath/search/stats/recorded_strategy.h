// The strategy that gave an answer, as the column `strategy` of a result has it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace paretopath::inline search {

// The numbers are stored in checkpoints and results. `unknown` is the blank of a row that an earlier release saved.
// `none` stands for an algorithm without strategies, and for a query that was answered before any search.
enum class RecordedStrategy : std::uint8_t { unknown = 0, none, forward, halves, bands, zones, delta_stepping };

// Returns a name for each of those numbers. An answer without a strategy goes by the name of its algorithm.
inline std::vector<std::string> strategy_names(std::string_view algorithm) {
    return {"", std::string(algorithm), "forward", "halves", "bands", "zones", "delta-stepping"};
}

}  // namespace paretopath::inline search
