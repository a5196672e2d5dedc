// A column's cells as the writers put them, so that neither a digit nor a name is lost.
#pragma once

#include <string>

#include "paretopath/graph/graph.h"

namespace paretopath::io {

// A search knows whether it uses a column's numbers or its text, but a writer serves all later commands. These are the
// columns that those read as names without being told: `id`, `provider` and `srlg`.
bool is_read_as_names(const Column& column);

// The column whose cells are the numbers that --decimals has made of them.
Column with_asked_rounding(const Column& column);

// Appends the number with all its digits, for a format that holds nothing else.
void append_number(std::string& out, const Column& column, LinkId link);

// For a format that holds text too. A cell stays as it was written, since 1.1 and 1.10 may be names. Only a number
// with a unit or in a regional form becomes a plain one, unless it may be a list or the column is read as names.
class WrittenCells {
public:
    explicit WrittenCells(const Column& column)
        : column_(&column), verbatim_(column.may_be_lists || is_read_as_names(column)) {}

    // Appends the cell and returns true if it is written as a plain number. Any other is the column's cell(link).
    bool append_if_number(std::string& out, LinkId link) const;
    bool all_numbers() const;

private:
    const Column* column_;
    bool verbatim_;
};

}  // namespace paretopath::io
