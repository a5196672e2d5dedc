// Expands the lists in a table into every combination of their values.
#pragma once

#include <functional>
#include <map>

#include "paretopath/study/document.h"

namespace paretopath::study {

inline constexpr std::size_t kMaxCells = 100'000;

// A key of a study with the value that it has in one combination.
struct Setting {
    std::string key;   // with dots for nested tables: "queries.count"
    std::string name;  // its last part, as written
    std::vector<std::string> values;
    std::size_t line = 0;
    bool varies = false;         // between the combinations
    bool is_empty_axis = false;  // which is refused once its key has been checked

    // Returns the values, joined by commas.
    std::string joined() const;
    // Returns what the setting adds to the name of a cell or an algorithm, such as ",count=100".
    std::string label() const;
};

using Combination = std::vector<Setting>;

// Says whether a key takes a list anyway. Such a key expands only as a list of lists.
using IsList = std::function<bool(std::string_view)>;
// The number of its group, for each key whose list goes side by side with others of the same length.
using Groups = std::map<std::string, std::size_t>;

// Whether this value of a key is a list of which each combination takes one element.
bool is_axis(const TomlItem& value, std::string_view key, const IsList& is_list);

// Returns every combination of the table's values in which the lists of each group are at the same position. The first
// key varies slowest. Throws InputError for a value that is listed twice.
std::vector<Combination> expand_matrix(const TomlItem& table, const std::string& file, const IsList& is_list,
                                       const Groups& groups = {});

}  // namespace paretopath::study
