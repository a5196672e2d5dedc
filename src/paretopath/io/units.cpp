#include "paretopath/io/units.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/io/lists.h"

namespace paretopath::io {
namespace {

// 10^exponent times the `base`. Only units of one base are converted.
struct Unit {
    std::string_view base;
    int exponent = 0;

    bool operator==(const Unit&) const = default;
};

const std::map<std::string, Unit, std::less<>>& known_units() {
    static const auto kUnits = [] {
        std::map<std::string, Unit, std::less<>> units;
        const auto add = [&](std::string_view spellings, std::string_view base, int exponent, const char* prefix = "") {
            for (const std::string& spelling : split(spellings, " ")) units[prefix + spelling] = {base, exponent};
        };
        for (const auto& [prefix, exponent] : {std::pair("", 0), {"m", -3}, {"u", -6}, {"µ", -6}, {"μ", -6}, {"n", -9}})
            add("s sec secs", "s", exponent, prefix);
        for (const auto& [prefix, exponent] : {std::pair("", 0), {"k", 3}, {"K", 3}, {"c", -2}, {"m", -3}})
            add("m", "m", exponent, prefix);
        for (const auto& [prefix, exponent] : {std::pair("", 0), {"k", 3}, {"K", 3}, {"M", 6}, {"G", 9}, {"T", 12}}) {
            add("bps b/s bit/s bits/s bit", "bit/s", exponent, prefix);
            add("Bps B/s", "byte/s", exponent, prefix);
            for (const std::string_view base : {"W", "Wh", "Hz"}) add(base, base, exponent, prefix);
        }
        add("mbps mbit/s", "bit/s", 6);
        add("gbps gbit/s", "bit/s", 9);
        add("second seconds", "s", 0);
        add("KM", "m", 3);
        add("min mins minute minutes", "min", 0);
        add("h hr hrs hour hours", "h", 0);
        add("day days", "day", 0);
        add("mi mile miles", "mi", 0);
        add("km/h kph", "km/h", 0);
        add("$ US$ USD", "$", 0);
        add("€ EUR", "€", 0);
        add("£ GBP", "£", 0);
        for (const std::string_view alone : {"%",  "dB", "ft", "mph", "m/s", "kg",  "¥",   "￥",  "₹",   "₩",   "₽",
                                             "円", "元", "R$", "zł",  "kr",  "CHF", "JPY", "CNY", "INR", "CAD", "AUD"})
            add(alone, alone, 0);
        return units;
    }();
    return kUnits;
}

struct Quantity {
    std::string_view number, unit;
};

// Nothing unless the cell is digits with at most one known unit, before or after them.
std::optional<Quantity> quantity_in(std::string_view cell) {
    constexpr std::size_t kLongestQuantity = 1000;
    if (cell.size() > kLongestQuantity) return std::nullopt;
    std::size_t first = cell.find_first_of("0123456789");
    if (first == std::string_view::npos) return std::nullopt;
    const std::size_t end = cell.find_last_of("0123456789") + 1;
    while (first > 0 && (cell[first - 1] == '.' || cell[first - 1] == '-')) --first;
    const std::string_view before = trim(cell.substr(0, first));
    const std::string_view after = trim(cell.substr(end));
    const Quantity quantity{cell.substr(first, end - first), before.empty() ? after : before};
    if (quantity.unit.empty()) return quantity;
    // Only money stands in front: s1 and m2 are names.
    const bool is_money = contains(before, "$") || (!before.empty() && (before[0] & 0x80) != 0) ||
                          (before.size() == 3 && std::ranges::all_of(before, [](char c) { return c < 'a'; }));
    if (!is_unit(quantity.unit) || (!before.empty() && (!after.empty() || !is_money))) return std::nullopt;
    return quantity;
}

// Zero is the same in every unit, and a negative value only marks a closed way.
bool needs_no_unit(std::string_view cell) {
    return cell.find_first_not_of(cell.starts_with('-') ? "-0123456789.," : "0.,") == std::string_view::npos;
}

// The first cell that tells whether the column has units. Looking no further keeps plain tables quick.
std::optional<Quantity> first_quantity(const Column& column) {
    for (std::size_t i = 0; i < std::min<std::size_t>(column.text.size(), 1000); ++i) {
        const std::string_view cell = column.text[i];
        if (!means_nothing(cell) && !needs_no_unit(cell) && !same_word(cell.substr(0, 3), "inf"))
            return quantity_in(cell);
    }
    return std::nullopt;
}

void narrow_digits(Column& column, std::vector<std::string>& notes) {
    if (!may_have_full_width({column.text.chars.data(), column.text.chars.size()})) return;
    StringsBuilder cells;
    bool noted = false;
    for (std::size_t i = 0; i < column.text.size(); ++i) {
        const std::string narrow = without_full_width(column.text[i]);
        const auto quantity = narrow == column.text[i] ? std::nullopt : quantity_in(narrow);
        const bool is_number = quantity && quantity->number.find_first_not_of("0123456789.,-") == std::string::npos;
        cells.push_back(is_number ? narrow : column.text[i]);
        if (is_number && !std::exchange(noted, true)) {
            notes.push_back(fmt::format("{}: column {}: full-width digits are read as numbers, {} as {}", column.file,
                                        quote(column.name), quote(column.text[i]), narrow));
        }
    }
    column.text = cells.finish();
}

std::string unit_in_header(const Column& column) {
    const auto header = split(std::string_view(column.name).substr(without_unit(column.name).size()), "()[]");
    return header.empty() ? "" : header[0];
}

// The unit that all cells can be given in. If there is none, the column's `gap_cause` may say why.
std::optional<std::string> common_unit(Column& column, std::string_view first) {
    const std::string of_header = unit_in_header(column);
    std::string common(is_unit(of_header) ? std::string_view(of_header) : first);
    for (std::size_t i = 0; i < column.text.size(); ++i) {
        const auto quantity = quantity_in(column.text[i]);
        if (!quantity || (quantity->unit.empty() && (needs_no_unit(quantity->number) || is_unit(of_header)))) continue;
        const Unit& so_far = known_units().find(common)->second;
        const auto unit = known_units().find(quantity->unit);
        if (unit == known_units().end() || unit->second.base != so_far.base) {
            column.gap_cause =
                fmt::format("{} is not in {}; give the whole column one unit", quote(column.text[i]), common);
            return std::nullopt;
        }
        if (!is_unit(of_header) && unit->second.exponent < so_far.exponent) common = quantity->unit;
    }
    return common;
}

// Leaves bare numbers in the column's text. Returns false if it has no units to take.
bool take_units(Column& column, std::vector<std::string>& notes) {
    const auto first = first_quantity(column);
    if (!first || first->unit.empty()) return false;
    const auto common = common_unit(column, first->unit);
    if (!common) return false;
    const Unit& wanted = known_units().find(*common)->second;
    StringsBuilder numbers;
    bool converted = false;
    for (std::size_t i = 0; i < column.text.size(); ++i) {
        const auto quantity = quantity_in(column.text[i]);
        if (!quantity || quantity->unit.empty()) {
            numbers.push_back(column.text[i]);
            continue;
        }
        const int shift = known_units().find(quantity->unit)->second.exponent - wanted.exponent;
        converted = converted || shift != 0;
        numbers.push_back(shift == 0 ? std::string(quantity->number) : fmt::format("{}e{}", quantity->number, shift));
    }
    notes.push_back(fmt::format("{}: column {} is read in {}{}", column.file, quote(column.name), *common,
                                converted ? ", to which its other units are converted" : ""));
    if (*common == "%" && !contains(column.name, "%")) column.name += " (%)";  // which is what a product goes by
    column.text = numbers.finish();
    return true;
}

}  // namespace

bool is_unit(std::string_view word) { return !word.empty() && known_units().contains(word); }

std::optional<int> power_between(std::string_view from, std::string_view to) {
    if (from == to) return 0;
    if (!is_unit(from) || !is_unit(to)) return std::nullopt;
    const Unit& source = known_units().find(from)->second;
    const Unit& target = known_units().find(to)->second;
    return source.base == target.base ? std::optional(source.exponent - target.exponent) : std::nullopt;
}

void parse_quantities(std::span<Column> columns, const NumberStyle& style, std::vector<std::string>& notes) {
    std::vector<Strings> with_units(columns.size());
    for (std::size_t c = 0; c < columns.size(); ++c) {
        narrow_digits(columns[c], notes);
        const Strings written = columns[c].text;
        if (take_units(columns[c], notes)) with_units[c] = written;
    }
    for (std::string& note : parse_numbers(columns, style)) notes.push_back(std::move(note));
    for (std::size_t c = 0; c < columns.size(); ++c) {
        if (with_units[c].empty()) continue;
        columns[c].text = with_units[c];  // for their use as names, and for messages
        columns[c].spelling = {};
        columns[c].may_be_lists = false;
    }
}

std::string unit_of(const Column& column) {
    for (std::size_t i = 0; i < column.text.size(); ++i) {
        const auto quantity = column.values[i] == Column::kNoNumber ? std::nullopt : quantity_in(column.text[i]);
        if (!quantity || quantity->unit.empty()) continue;
        Column scratch = column;
        return common_unit(scratch, quantity->unit).value_or("");
    }
    return "";
}

void require_unit_of_links(const Column& column, const Graph& graph, std::string_view name) {
    const auto stated = [](const Column& c) { return is_unit(unit_in_header(c)) ? unit_in_header(c) : unit_of(c); };
    const Column* of_links = graph.find_column(name);
    const std::string own = stated(column);
    const std::string other = own.empty() || of_links == nullptr ? "" : stated(*of_links);
    if (!other.empty() && known_units().at(own) != known_units().at(other))
        fail("{}: column {} is in {}, but the links' is in {}", column.file, quote(column.name), own, other);
}

}  // namespace paretopath::io
