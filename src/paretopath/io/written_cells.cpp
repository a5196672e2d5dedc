#include "paretopath/io/written_cells.h"

#include <algorithm>
#include <vector>

#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"

namespace paretopath::io {

bool is_read_as_names(const Column& column) {
    const std::string_view name = without_unit(column.name);
    return same_word(name, "id") || same_word(name, "provider") || same_word(name, "srlg");
}

Column with_asked_rounding(const Column& column) {
    if (column.unrounded.empty() || column.asked_decimals == Column::kNotAsked) return column;
    std::vector<std::int64_t> digits(column.values.size(), Column::kNoNumber);
    std::vector<std::int16_t> exponents(digits.size());
    bool changed = false;
    for (LinkId link = 0; link < digits.size(); ++link) {
        if (column.values[link] == Column::kNoNumber) continue;
        const Decimal number = column.number(link);
        changed = changed || std::is_neq(compare(number, column.exact(link)));
        digits[link] = number.digits;
        exponents[link] = static_cast<std::int16_t>(number.exponent);
    }
    if (!changed) return column;
    Column result = column;
    result.rounded = result.may_be_lists = false;
    result.places = 0;
    result.spelling = {};
    result.set_numbers(std::move(digits), std::move(exponents), column.decimals);
    return result;
}

void append_number(std::string& out, const Column& column, LinkId link) {
    if (column.unrounded.empty()) return append_decimal(out, column.values[link], column.decimals);
    out += format_decimal(column.exact(link));
}

bool WrittenCells::append_if_number(std::string& out, LinkId link) const {
    const Column& column = *column_;
    if (column.values[link] == Column::kNoNumber) return false;
    if (column.text.empty() && column.spelling.empty() && column.places == 0) {
        append_number(out, column, link);
        return true;
    }
    const std::string cell = column.cell(link);
    if (const auto plain = parse_decimal(cell); plain && std::is_eq(compare(*plain, column.exact(link)))) {
        out += cell;
        return true;
    }
    if (verbatim_ || cell.find_first_not_of("0123456789 ") == std::string::npos) return false;  // as in "101 102"
    append_number(out, column, link);
    return true;
}

bool WrittenCells::all_numbers() const {
    const Strings& spelling = column_->spelling;
    const auto is_regional = [](char c) { return !is_digit(c) && !contains(".eE+-", {&c, 1}); };
    return column_->text.empty() && !(verbatim_ && std::ranges::any_of(spelling.chars, is_regional));
}

}  // namespace paretopath::io
