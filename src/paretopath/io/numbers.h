// Turns a column's cells into exact numbers. Whether "1,500" is 1.5 or 1500 is a matter for the whole file.
#pragma once

#include <cstdint>
#include <span>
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

// Fills `values` and `decimals` from `text`, and drops the text where every cell is a number or empty.
// It never throws for a cell: only a column that is used has to be numeric.
void parse_numbers(std::span<Column> columns, const NumberStyle& style);

// Gives the column the values digits * 10^exponent, at the `needed` decimals or as many as 64 bits hold.
// `all_fit` promises that they hold all.
void set_scaled_values(Column& column, std::vector<std::int64_t> digits, std::span<const std::int16_t> exponents,
                       int needed, bool all_fit = false);

}  // namespace paretopath::io
