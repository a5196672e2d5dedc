// Expands the lists in a table into every combination of their values.
#pragma once

#include <functional>

#include "paretopath/study/document.h"

namespace paretopath::study {

inline constexpr std::size_t kMaxCells = 100'000;

// A key of a study with the value that it has in one combination.
struct Setting {
    std::string key;   // with dots for nested tables: "queries.count"
    std::string name;  // its last part, as written
    std::vector<std::string> values;
    std::size_t line = 0;
    bool varies = false;  // between the combinations

    // Returns the values, joined by commas.
    std::string joined() const;
    // Returns what the setting adds to the name of a cell or an algorithm, such as ",count=100".
    std::string label() const;
};

using Combination = std::vector<Setting>;

// Returns every combination of the table's values; the first key varies slowest. A key for which `is_list` holds
// expands only as a list of lists.
std::vector<Combination> expand_matrix(const TomlItem& table, const std::string& file,
                                       const std::function<bool(std::string_view)>& is_list);

}  // namespace paretopath::study
