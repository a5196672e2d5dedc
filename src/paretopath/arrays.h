// A link table in a program's own arrays, which are only looked at.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

namespace paretopath {

template <class... Element>
using ArrayOfAny = std::variant<std::span<const Element>...>;

using IntegerArray = ArrayOfAny<std::int32_t, std::uint32_t, std::int64_t, std::uint64_t>;
using NumberArray = ArrayOfAny<std::int32_t, std::uint32_t, std::int64_t, std::uint64_t, float, double>;

// A column of numbers, one for each link. A float or double is taken as its shortest decimal, so 0.1 + 0.2 ties with
// 0.3. NaN is a missing value, and infinity closes the link in a sum. As in a file, only a column that a search uses
// must be complete and not negative.
struct ColumnArray {
    std::string name;
    NumberArray values;
};

// A column of texts as a file has them, such as risks, providers or dates. An empty text is a missing value.
struct TextColumn {
    std::string name;
    std::span<const std::string> cells;
};

// A whole graph, in which link i leads from sources[i] to targets[i].
struct LinkArrays {
    IntegerArray sources, targets;
    std::vector<ColumnArray> columns = {};
    std::optional<std::size_t> node_count = {};  // by default one more than the largest end
    std::vector<TextColumn> texts = {};
    std::span<const std::string> node_names = {};  // none, or a different one for each node
};

}  // namespace paretopath
