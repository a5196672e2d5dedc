// Aligned columns for people.
#pragma once

#include <string>
#include <vector>

#include "paretopath/base/text.h"

namespace paretopath::cli {

using TextRows = std::vector<std::vector<std::string>>;

inline std::string aligned(TextRows rows) {
    std::vector<std::size_t> widths;
    for (auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t c = 0; c < row.size(); ++c)
            widths[c] = std::max(widths[c], display_width(row[c] = printable(row[c])));
    }
    std::string out;
    for (const auto& row : rows) {
        for (std::size_t c = 0; c < row.size(); ++c)
            out.append(row[c]).append(widths[c] - display_width(row[c]) + 2, ' ');
        out.erase(out.find_last_not_of(' ') + 1);
        out += '\n';
    }
    return out;
}

}  // namespace paretopath::cli
