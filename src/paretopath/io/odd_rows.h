// Rows of a table that are not what their place suggests: a link where the header is due, units, and totals.
#pragma once

#include "paretopath/graph/graph.h"
#include "paretopath/io/table.h"

namespace paretopath::io {

using EndCells = std::pair<std::size_t, std::size_t>;

// "u v 1" is a link if u or v is a node of another row, and "u v" if both are.
bool header_is_a_link(const Source& source, const Rows& header, EndCells ends);

bool is_row_of_units(const Rows& row, EndCells ends);
// "ms" for "(ms)" and "[ms]".
std::string_view without_brackets(std::string_view cell);

// "Total", "Grand total:", "Summe" and the like.
bool says_total(std::string_view cell);
// The cell is the sum of the column's first `links` values.
bool is_sum_of(const Column& column, LinkId links, std::string_view cell);
// The graph's last link says "Total" somewhere and has the sum of a column.
bool ends_in_totals(const Graph& graph);

}  // namespace paretopath::io
