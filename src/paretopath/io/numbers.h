// Turns a column's cells into exact numbers. Whether "1,500" is 1.5 or 1500 is a matter for the whole file.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "paretopath/graph/graph.h"
#include "paretopath/graph_options.h"

namespace paretopath::io {

struct NumberStyle {
    bool regional = false;  // decimal commas and thousands separators may occur
    DecimalMark mark = DecimalMark::detect;
    char delimiter = ',';
    bool units = false;  // GraphBuilder then uses parse_quantities
};

// Fills the column's numbers from its `text`, whatever its name. Where every cell is a number or empty, `places` or
// `spelling` takes over from the text. It never throws for a cell: only a column that is used has to be numeric.
// Returns notes on what it had to assume.
std::vector<std::string> parse_numbers(std::span<Column> columns, const NumberStyle& style);

}  // namespace paretopath::io
