// Numbers as people type them into a table: with a unit, or in full-width digits.
#pragma once

#include "paretopath/io/numbers.h"

namespace paretopath::io {

bool is_unit(std::string_view word);
// The power of ten that takes a number from one unit to another: 3 from Gbps to Mbps, and 0 between equal texts.
// Nothing if there is no such power, or if a unit is unknown.
std::optional<int> power_between(std::string_view from, std::string_view to);

// Does what parse_numbers does, and also reads columns of cells such as $12 and 9 ms, each with a note.
// Units that differ by a power of ten become the header's unit, or else the smallest. Other mixtures are no numbers.
void parse_quantities(std::span<Column> columns, const NumberStyle& style, std::vector<std::string>& notes);

// The unit of the column's numbers, if its cells have units; else empty.
std::string unit_of(const Column& column);
// For a column that is added to or compared with the links' column `name`. Throws InputError if the two state different
// units.
void require_unit_of_links(const Column& column, const Graph& graph, std::string_view name);

}  // namespace paretopath::io
