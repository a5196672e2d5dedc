// Aligned columns for people.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "paretopath/base/text.h"

namespace paretopath::cli {

using TextRows = std::vector<std::vector<std::string>>;

// The widths of a table's columns. Its rows need not all be held: fit them all, and then append them one by one.
class ColumnWidths {
public:
    // Widens the columns to hold a row, whose cells must be printable().
    void fit(const std::vector<std::string>& row) {
        widths_.resize(std::max(widths_.size(), row.size()));
        for (std::size_t c = 0; c < row.size(); ++c) widths_[c] = std::max(widths_[c], display_width(row[c]));
    }
    bool is_empty(std::size_t column) const { return column >= widths_.size() || widths_[column] == 0; }
    void leave_out(std::size_t column) { left_out_.push_back(column); }

    // Appends a row as one line, with each cell padded to its column's width.
    void append(std::string& out, const std::vector<std::string>& row) const {
        const std::size_t start = out.size();
        for (std::size_t c = 0; c < row.size(); ++c) {
            if (std::ranges::count(left_out_, c) == 0)
                out.append(row[c]).append(widths_[c] - display_width(row[c]) + 2, ' ');
        }
        out.erase(std::max(start, out.find_last_not_of(' ') + 1));
        out += '\n';
    }

private:
    std::vector<std::size_t> widths_, left_out_;
};

// Lays out all rows as a table.
inline std::string aligned(TextRows rows) {
    ColumnWidths widths;
    for (auto& row : rows) {
        for (std::string& cell : row) cell = printable(cell);
        widths.fit(row);
    }
    std::string out;
    for (const auto& row : rows) widths.append(out, row);
    return out;
}

}  // namespace paretopath::cli
