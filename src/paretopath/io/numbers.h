// Turns a column's cells into exact numbers. Whether "1,500" is 1.5 or 1500 is a matter for the whole file.
#pragma once

#include <span>

#include "paretopath/graph/graph.h"
#include "paretopath/graph_options.h"

namespace paretopath {

struct NumberStyle {
    bool regional = false;  // decimal commas and thousands separators may occur
    DecimalMark mark = DecimalMark::detect;
    char delimiter = ',';
};

// Fills `values` and `decimals` from `text`, and drops the text where every cell is a number or empty.
// It never throws for a cell: only a column that is used has to be numeric.
void parse_numbers(std::span<Column> columns, const NumberStyle& style);

}  // namespace paretopath
