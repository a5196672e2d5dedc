// Writes long lists of whole numbers, such as a path's nodes and links. They are most of a large answer's text.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace paretopath::cli {

// Appends number_of(item) for each item, with the separator between them.
template <class NumberOf>
void append_numbers(std::string& out, std::span<const std::uint32_t> items, std::string_view separator,
                    const NumberOf& number_of) {
    constexpr std::size_t kMostDigits = 20;
    if (items.empty()) return;
    const std::size_t start = out.size();
    out.resize(start + items.size() * (kMostDigits + separator.size()));
    char* end = out.data() + start;
    for (const std::uint32_t item : items) {
        end = std::to_chars(end, end + kMostDigits, number_of(item)).ptr;
        end = std::ranges::copy(separator, end).out;
    }
    out.resize(static_cast<std::size_t>(end - out.data()) - separator.size());
}

}  // namespace paretopath::cli
