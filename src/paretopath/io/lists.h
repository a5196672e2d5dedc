// Lists in a cell, as Python, JSON, R and PostgreSQL write them. Readers put a link's several values into this form.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace paretopath::io {

// NULL, None, nan and the like.
bool means_nothing(std::string_view cell);

// The trimmed pieces between the separators that stand outside quotes and brackets; nothing if those do not pair up.
std::optional<std::vector<std::string_view>> outer_pieces(std::string_view text, std::string_view separators);
// A value without its quotes, or without a wrapper such as np.float64(). Empty for None.
std::string literal_value(std::string_view literal);

// The items of ['a b', 'c'], {1,2}, (3,), set() and the like; nothing for any other cell.
// In a list without commas, `separators` part the items.
std::optional<std::vector<std::string>> list_items(std::string_view cell, std::string_view separators = " \t\n;|");
// The items of a list, or else the pieces between the separators.
std::vector<std::string> names_in(std::string_view cell, std::string_view separators);
// It opens like a list of names, but list_items() cannot read it.
bool is_broken_list(std::string_view cell);

// The cell for these items. A single plain one stands for itself.
std::string list_cell(std::span<const std::string> items);
// The cell for a list whose items are not names or numbers. It counts as broken.
inline constexpr std::string_view kNestedList = "[...";

}  // namespace paretopath::io
