#include "paretopath/io/numbers.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"
#include "paretopath/io/lists.h"

namespace paretopath::io {
namespace {

constexpr std::size_t kShortCell = 9;  // so that a column of such cells fits 63 bits at any of their scales
constexpr std::size_t kLongCell = Column::kFinest;  // a longer one is a number only in plain form

// The cell in plain form if `mark` is its decimal mark; empty if separators then stand in wrong places.
std::string plain_form(std::string_view cell, char mark) {
    if (cell.size() > kLongCell) return "";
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

// "7,8" may be the numbers 7 and 8, but "7,08", "7,7" and "-7,8" are no such list.
bool could_be_a_list(std::string_view cell) {
    std::string_view before;
    for (std::size_t begin = 0; begin <= cell.size(); begin += before.size() + 1) {
        const std::string_view item = cell.substr(begin, cell.find(',', begin) - begin);
        if (!parse_count(item) || (item.size() > 1 && item[0] == '0') || item == before) return false;
        before = item;
    }
    return true;
}

// What the cells of a column say about the decimal mark.
struct Evidence {
    bool point = false, comma = false;  // some cell is a number with this decimal mark only
    bool ambiguous_comma = false, ambiguous_point = false;
    bool no_list = false;    // some number has a comma that cannot separate the items of a list
    bool has_words = false;  // some cell is no number
    bool has_names = false;  // and does not stand for infinity or a gap either

    void add(std::string_view cell) {
        if (cell.size() <= kShortCell && std::ranges::all_of(cell, is_digit)) return;
        const bool has_mark = contains(cell, ".") || contains(cell, ",");
        if (has_names && !has_mark) return;
        const bool with_point = parse_decimal(plain_form(cell, '.')).has_value();
        const bool with_comma = parse_decimal(plain_form(cell, ',')).has_value();
        if (!with_point && !with_comma && !parse_decimal(cell)) {
            has_words = true;
            has_names = has_names || !(means_infinity(cell) || means_nothing(cell));
        }
        if (cell.size() > 64 || !has_mark) return;
        no_list = no_list || ((with_point || with_comma) && contains(cell, ",") && !could_be_a_list(cell));
        if (with_point && with_comma) {
            (contains(cell, ",") ? ambiguous_comma : ambiguous_point) = true;
        } else {
            point = point || with_point;
            comma = comma || with_comma;
        }
    }
};

// What the columns of numbers say together. One of addresses or dates says nothing about the others.
struct FileEvidence {
    bool point = false, comma = false;
    bool has_lists = false;  // or decimal commas: it cannot be told

    FileEvidence(std::span<const Evidence> columns, char delimiter) {
        for (const Evidence& column : columns) {
            if (column.has_words) continue;
            point = point || column.point;
            // Spreadsheets separate cells by semicolons where the comma is the decimal mark.
            if (column.comma) (column.no_list || delimiter == ';' ? comma : has_lists) = true;
        }
    }
};

// 0 if it cannot be told.
char choose_mark(const Evidence& column, const FileEvidence& file, char delimiter) {
    if (column.point || column.comma) return column.point ? '.' : ',';
    if (!column.ambiguous_comma && !column.ambiguous_point) return '.';
    if (file.point != file.comma) return file.point ? '.' : ',';
    const bool comma_is_likely = file.comma || delimiter == ';' || (file.has_lists && delimiter != ',');
    return column.ambiguous_comma || comma_is_likely ? '\0' : '.';
}

bool may_be_lists(const Evidence& column, const FileEvidence& file, char delimiter) {
    const bool has_commas = column.comma || column.ambiguous_comma;
    const bool decimal_commas = (file.comma || delimiter == ';') && !file.point;
    return has_commas && !column.no_list && !column.point && (column.has_names || !decimal_commas);
}

std::optional<Decimal> parse_regional(std::string_view cell, char mark) {
    if (mark == 0) {
        return cell.find_first_of(".,") == std::string_view::npos ? parse_regional(cell, '.') : std::nullopt;
    }
    if (const auto number = parse_decimal(cell); number && (mark == '.' || !contains(cell, "."))) return number;
    return parse_decimal(plain_form(cell, mark));
}

// Finds out whether one number of places gives the text of all fractions, so that the column need not keep it.
class Places {
public:
    void add(int written, int needed) {
        if (needed == 0) return;
        fewest_ = std::min(fewest_, written);
        if (written > needed) most_padded_ = std::max(most_padded_, written);
    }
    // For a cell that was read as `number`.
    void add(std::string_view cell, const Decimal& number, char mark) {
        if (number.digits < 0) cell.remove_prefix(1);
        const std::size_t point = std::min(cell.find('.'), cell.size());
        const std::string_view fraction = cell.substr(std::min(point + 1, cell.size()));
        const bool plain = point > 0 && std::ranges::all_of(cell.substr(0, point), is_digit) &&
                           (cell[0] != '0' || point == 1) && std::ranges::all_of(fraction, is_digit) &&
                           (point == cell.size() || (mark == '.' && !fraction.empty()));
        irregular_ = irregular_ || !plain || number.cut || cell.size() > kLongCell;
        add(static_cast<int>(fraction.size()), number.decimals());
    }
    std::optional<int> common() const {
        return irregular_ || most_padded_ > fewest_ ? std::nullopt : std::optional(most_padded_);
    }

private:
    int fewest_ = std::numeric_limits<int>::max(), most_padded_ = 0;
    bool irregular_ = false;
};

// Nearly every cell is a few digits, perhaps with a point among them. Returns false for anything else.
bool parse_short(std::string_view cell, std::int64_t& value, std::int16_t& exponent, Places& places) {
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
    if (point != 0 && point + 1 == cell.size()) return false;
    const int written = point == 0 ? 0 : static_cast<int>(cell.size() - 1 - point);
    int decimals = written;
    for (; decimals > 0 && digits % 10 == 0; --decimals) digits /= 10;
    places.add(written, decimals);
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
    Places places;
    for (std::size_t i = 0; i < count; ++i) {
        const std::string_view cell = column.text[i];
        if (mark == '.' && parse_short(cell, values[i], exponents[i], places)) {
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
            places.add(cell, *number, mark);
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
    column.set_numbers(std::move(values), std::move(exponents), needed, all_short);
    if (!all_numbers) return;
    column.places = places.common().value_or(0);
    if (!places.common()) column.spelling = column.text;
    column.text = {};
}

}  // namespace

std::vector<std::string> parse_numbers(std::span<Column> columns, const NumberStyle& style) {
    const auto has_comma = [](const Column& c) { return contains({c.text.chars.data(), c.text.chars.size()}, ","); };
    std::vector<Evidence> evidence(columns.size());
    if (style.regional && style.mark == DecimalMark::detect &&
        (style.delimiter == ';' || std::ranges::any_of(columns, has_comma))) {
        for (std::size_t c = 0; c < columns.size(); ++c) {
            for (std::size_t i = 0; i < columns[c].text.size(); ++i) evidence[c].add(columns[c].text[i]);
        }
    }
    const FileEvidence file(evidence, style.delimiter);
    std::vector<std::string> notes;
    for (std::size_t c = 0; c < columns.size(); ++c) {
        const Evidence& own = evidence[c];
        const char stated = style.mark == DecimalMark::comma ? ',' : '.';
        const char mark = style.mark == DecimalMark::detect ? choose_mark(own, file, style.delimiter) : stated;
        parse_column(columns[c], style.regional, mark);
        columns[c].may_be_lists = may_be_lists(own, file, style.delimiter);
        if (mark == '.' && own.ambiguous_point && !own.point && !file.point && file.has_lists) {
            notes.push_back(fmt::format(
                "{}: column {} is read with decimal points, as the commas in other cells may separate lists; "
                "--decimal-mark comma makes its points separate thousands",
                columns[c].file, quote(columns[c].name)));
        }
    }
    return notes;
}

}  // namespace paretopath::io
