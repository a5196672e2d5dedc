// Expands the lists in a table into every combination of their values.
#pragma once

#include <functional>

#include "paretopath/study/document.h"

namespace paretopath::study {

inline constexpr std::size_t kMaxCells = 100'000;

struct Setting {
    std::string key;   // with dots for nested tables: "queries.count"
    std::string name;  // its last part, as written
    std::vector<std::string> values;
    std::size_t line = 0;
    bool varies = false;  // between the combinations

    std::string joined() const;
    std::string label() const;  // ",count=100"
};

using Combination = std::vector<Setting>;

// A key for which `is_list` holds expands only as a list of lists. The first key varies slowest.
std::vector<Combination> expand_matrix(const Item& table, const std::string& file,
                                       const std::function<bool(std::string_view)>& is_list);

}  // namespace paretopath::study
