// The kinds of value that an option can take: how each is read from text, and which values are in range.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "paretopath/base/options/options.h"
#include "paretopath/options.h"

namespace paretopath::inline base {

// The name and text of one option as it was given, and the other options that were given with it.
struct OptionText {
    std::string_view name, text;
    const Options& others;
};

// How to read one kind of value from text, and how to check its range. Both functions throw InputError, which names
// the option.
template <class T>
struct ValueKind {
    std::function<T(const OptionText&)> parse;
    std::function<void(std::string_view name, const T&)> check = nullptr;  // null if every T is in range

    // Parses and checks the value of an option that fills no struct.
    T read(const Options& options, std::string_view name) const {
        T value = parse({name, options.text(name), options});
        if (check) check(name, value);
        return value;
    }
    T read(const Options& options, std::string_view name, T fallback) const {
        return options.has(name) ? read(options, name) : fallback;
    }
};

inline constexpr std::uint64_t kLargestCount = (std::uint64_t{1} << 63) - 1;

ValueKind<std::string> any_text();
ValueKind<std::filesystem::path> a_file();
ValueKind<std::uint64_t> a_count(std::uint64_t least, std::uint64_t most = kLargestCount);
ValueKind<double> a_number(double least, double most);
ValueKind<Decimal> an_amount();          // exact, finite, and not negative
ValueKind<Decimal> a_bound(bool upper);  // an amount; an upper bound may also be "inf"
ValueKind<Decimal> an_amount_up_to(double most);
ValueKind<std::uint64_t> a_size();                                       // bytes: "512M", "4 GB", "1.5GiB"
ValueKind<std::chrono::duration<double>> a_time_span();                  // "2.5", "200ms", "10s", "5m", "1h"
ValueKind<ColumnValue> a_column_value(const ValueKind<Decimal>& value);  // "NAME=V"
ValueKind<std::vector<ColumnValue>> column_values();                     // "NAME=V,NAME=V"
ValueKind<std::string> one_of(std::vector<std::string> words);

// The value of an enum, by a table of its words.
template <class Enum>
ValueKind<Enum> one_of(std::initializer_list<std::pair<std::string_view, Enum>> list) {
    std::vector<std::string> words;
    for (const auto& entry : list) words.emplace_back(entry.first);
    return {[table = std::vector(list), word = one_of(std::move(words))](const OptionText& option) {
        return std::ranges::find(table, word.parse(option), &std::pair<std::string_view, Enum>::first)->second;
    }};
}

inline ValueKind<When> a_when() {
    return one_of<When>({{"auto", When::automatic}, {"always", When::always}, {"never", When::never}});
}

}  // namespace paretopath::inline base
