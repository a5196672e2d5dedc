// A market holds each quantity in one unit. A table that states another is converted, or refused.
// Everything here throws InputError.
#pragma once

#include <array>

#include "paretopath/market/market.h"

namespace paretopath::market {

inline constexpr std::array<std::string_view, 4> kQuantities{"bandwidth", "delay", "cost", "energy"};

// The unit of each quantity. A quantity that is absent has no stated unit.
using Units = std::map<std::string_view, std::string>;
// For each quantity, the power of ten that takes a table's numbers to the market's unit.
using Powers = std::map<std::string_view, int>;

// The units that a table's cells or headers state. Any text in a header's brackets counts as a unit.
Units units_in(const Graph& table);

// Works out how to convert a table with the `stated` units to the market's, and appends a note for each conversion.
// Where the market holds no value of a quantity yet, it adopts the table's unit. A number without a unit is taken to
// be in the market's.
Powers reconcile_units(Market& market, const Units& stated, std::vector<std::string>& notes);

// Records the unit that the market's numbers of a quantity are in, and converts nothing. A unit that is named cannot
// be changed.
void name_unit(Market& market, std::string_view quantity, std::string_view unit);

// The name of a column with the market's unit, as in "delay (ms)".
std::string header_for(const Market& market, std::string_view name);

}  // namespace paretopath::market
