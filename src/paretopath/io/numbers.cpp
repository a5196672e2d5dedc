#include "paretopath/io/numbers.h"

#include <fmt/format.h>

#include <algorithm>

#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"

namespace paretopath::io {
namespace {

constexpr std::size_t kShortCell = 9;  // so that a column of such cells fits 63 bits at any of their scales

// The cell in plain form if `mark` is its decimal mark; empty if separators then stand in wrong places.
std::string plain_form(std::string_view cell, char mark) {
    std::string plain;
    std::size_t run = 0;  // digits since the last separator
    bool grouped = false;
    while (!cell.empty() && cell.front() != mark && cell.front() != 'e' && cell.front() != 'E') {
        std::size_t separator = 0;
        for (const std::string_view candidate : {".", ",", " ", "'", "\u00A0", "\u202F", "\u2019"}) {
            if (cell.starts_with(candidate)) separator = candidate.size();
        }
        if (separator > 0) {
            if (grouped ? run != 3 : run == 0 || run > 3 || plain[plain.size() - run] == '0') return "";
            grouped = true;
            run = 0;
        } else {
            run += is_digit(cell.front()) ? 1 : 0;
            plain += cell.front();
        }
        cell.remove_prefix(std::max<std::size_t>(separator, 1));
    }
    if (grouped && run != 3) return "";
    if (cell.starts_with(mark)) return plain.append(".").append(cell.substr(1));
    return plain.append(cell);
}

struct Evidence {
    bool point = false, comma = false;  // some cell is a number with this decimal mark only
    bool ambiguous_comma = false, ambiguous_point = false;

    void add(std::string_view cell) {
        if (cell.size() > 64 || cell.find_first_of(".,") == std::string_view::npos) return;
        const bool with_point = parse_decimal(plain_form(cell, '.')).has_value();
        const bool with_comma = parse_decimal(plain_form(cell, ',')).has_value();
        if (with_point && with_comma) {
            (contains(cell, ",") ? ambiguous_comma : ambiguous_point) = true;
        } else {
            point = point || with_point;
            comma = comma || with_comma;
        }
    }
};

// 0 if it cannot be told.
char choose_mark(const Evidence& column, const Evidence& file, char delimiter) {
    if (column.point || column.comma) return column.point ? '.' : ',';
    if (!column.ambiguous_comma && !column.ambiguous_point) return '.';
    if (file.point != file.comma) return file.point ? '.' : ',';
    return column.ambiguous_comma || file.comma || delimiter == ';' ? '\0' : '.';
}

std::optional<Decimal> parse_regional(std::string_view cell, char mark) {
    if (mark == 0) {
        return cell.find_first_of(".,") == std::string_view::npos ? parse_regional(cell, '.') : std::nullopt;
    }
    if (const auto number = parse_decimal(cell); number && (mark == '.' || !contains(cell, "."))) return number;
    return parse_decimal(plain_form(cell, mark));
}

// Nearly every cell is a few digits, perhaps with a point among them. Returns false for anything else.
bool parse_short(std::string_view cell, std::int64_t& value, std::int16_t& exponent) {
    if (cell.empty() || cell.size() > kShortCell || !is_digit(cell[0])) return false;
    if (cell[0] == '0' && cell.size() > 1 && cell[1] != '.') return false;
    std::int64_t digits = 0;
    std::size_t point = 0;
    for (std::size_t i = 0; i < cell.size(); ++i) {
        if (is_digit(cell[i])) {
            digits = digits * 10 + (cell[i] - '0');
        } else if (cell[i] != '.' || std::exchange(point, i) != 0) {
            return false;
        }
    }
    int decimals = point == 0 ? 0 : static_cast<int>(cell.size() - 1 - point);
    for (; decimals > 0 && digits % 10 == 0; --decimals) digits /= 10;
    value = digits;
    exponent = static_cast<std::int16_t>(-decimals);
    return true;
}

void parse_column(Column& column, bool regional, char mark) {
    const std::size_t count = column.text.size();
    std::vector<std::int64_t> values(count, Column::kNoNumber);
    std::vector<std::int16_t> exponents(count);
    bool all_numbers = true;
    bool all_short = true;
    int needed = 0;
    for (std::size_t i = 0; i < count; ++i) {
        const std::string_view cell = column.text[i];
        if (mark == '.' && parse_short(cell, values[i], exponents[i])) {
            needed = std::max(needed, -exponents[i]);
            continue;
        }
        all_short = false;
        const auto number = regional ? parse_regional(cell, mark) : parse_decimal(cell);
        if (number && (number->exponent <= 0 || number->scaled(0))) {
            values[i] = number->digits;
            exponents[i] = static_cast<std::int16_t>(number->exponent);
            needed = std::max(needed, number->decimals());
            column.rounded = column.rounded || number->cut;
            // Such cells may be names, where "007" and "7" differ, or lists of names such as "101 102".
            all_numbers =
                all_numbers && !contains(cell, " ") && !(cell.size() > 1 && cell[0] == '0' && is_digit(cell[1]));
        } else if (!cell.empty()) {
            all_numbers = false;
            if (mark == 0 && column.gap_cause.empty() && parse_regional(cell, '.')) {
                column.gap_cause = fmt::format(
                    "{} is ambiguous; say what the decimal mark is with --decimal-mark point or comma", quote(cell));
            }
        }
    }
    set_scaled_values(column, std::move(values), exponents, needed, all_short);
    if (all_numbers) column.text = {};
}

}  // namespace

void set_scaled_values(Column& column, std::vector<std::int64_t> digits, std::span<const std::int16_t> exponents,
                       int needed, bool all_fit) {
    const std::size_t count = digits.size();
    const auto scaled = [&](std::size_t i) {
        return Decimal{digits[i], exponents[i]}.scaled(column.decimals,
                                                       digits[i] < 0 ? Rounding::up : Rounding::nearest);
    };
    column.decimals = std::min(needed, kMaxDecimals);
    for (std::size_t i = 0; i < count && column.decimals > 0 && !all_fit; ++i) {
        while (digits[i] != Column::kNoNumber && !scaled(i)) --column.decimals;
    }
    for (std::size_t i = 0; i < count; ++i) {
        if (digits[i] != Column::kNoNumber && exponents[i] != -column.decimals) digits[i] = *scaled(i);
    }
    column.rounded = column.rounded || column.decimals < needed;
    column.values = std::move(digits);
}

void parse_numbers(std::span<Column> columns, const NumberStyle& style) {
    const auto has_comma = [](const Column& c) { return contains({c.text.chars.data(), c.text.chars.size()}, ","); };
    std::vector<Evidence> evidence(columns.size());
    Evidence file;
    if (style.regional && style.mark == DecimalMark::detect &&
        (style.delimiter == ';' || std::ranges::any_of(columns, has_comma))) {
        for (std::size_t c = 0; c < columns.size(); ++c) {
            bool numeric = true;
            for (std::size_t i = 0; i < columns[c].text.size(); ++i) {
                const std::string_view cell = columns[c].text[i];
                evidence[c].add(cell);
                numeric = numeric && (cell.empty() || parse_regional(cell, '.') || parse_regional(cell, ','));
            }
            // A column of addresses or dates says nothing about the others.
            file.point = file.point || (numeric && evidence[c].point);
            file.comma = file.comma || (numeric && evidence[c].comma);
        }
    }
    for (std::size_t c = 0; c < columns.size(); ++c) {
        const char stated = style.mark == DecimalMark::comma ? ',' : '.';
        // Among risks, "7,8" and "101 102" are two.
        const bool of_risks = same_word(columns[c].name.substr(0, 4), "srlg");
        parse_column(columns[c], style.regional && !of_risks,
                     style.mark == DecimalMark::detect ? choose_mark(evidence[c], file, style.delimiter) : stated);
    }
}

}  // namespace paretopath::io
