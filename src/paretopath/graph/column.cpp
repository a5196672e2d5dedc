// The members of Column and CellMatcher.
#include <algorithm>

#include "paretopath/base/decimal.h"
#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/graph/graph.h"

namespace paretopath::inline graph {
namespace {

// A negative number must stay negative, or it would pass for a valid zero.
std::optional<std::int64_t> at_decimals(const Decimal& number, int decimals) {
    return number.scaled(decimals, number.digits < 0 ? Rounding::up : Rounding::nearest);
}

}  // namespace

std::string Column::cell(LinkId link) const {
    if (!text.empty() && !text[link].empty()) return std::string(text[link]);
    if (values[link] == kNoNumber) return "";
    if (!spelling.empty()) {
        // Where the point groups thousands, "1.000" is not 1.
        const std::string_view bare = without_zero_decimals(spelling[link]);
        const bool same = bare != spelling[link] && bare == format_decimal(exact(link));
        return std::string(same ? bare : spelling[link]);
    }
    std::string plain = format_decimal(exact(link));
    if (const std::size_t point = plain.find('.'); point != std::string::npos)
        plain.resize(std::max(plain.size(), point + 1 + static_cast<std::size_t>(places)), '0');
    return plain;
}

Decimal Column::number(LinkId link) const {
    const Decimal read = exact(link);
    if (asked_decimals == kNotAsked || read.decimals() <= asked_decimals) return read;
    return {at_decimals(read, asked_decimals).value_or(0), -asked_decimals};
}

bool Column::infinite(LinkId link) const {
    return values[link] == kNoNumber && !text.empty() && means_infinity(text[link]);
}

void Column::reject(LinkId link, std::string_view cause) const {
    if (!lines.empty()) fail_at(file, lines[link], "column {}: {}", quote(name), cause);
    InputError error(fmt::format("{}, link {}: column {}: {}", file, link, quote(name), cause));
    error.link = {link, printable(name), std::string(cause)};
    throw InputError(std::move(error));
}

void Column::require_numbers() const {
    const auto* bad = std::find_if(values.begin(), values.end(), [](std::int64_t value) { return value < 0; });
    if (bad != values.end()) require_number(static_cast<LinkId>(bad - values.begin()));
}

void Column::require_number(LinkId link) const {
    if (values[link] >= 0) return;
    const std::string written = cell(link);
    if (values[link] != kNoNumber) reject(link, quote(written) + " is negative");
    if (infinite(link)) reject(link, quote(written) + " closes a link only in a column that adds up");
    if (!gap_cause.empty()) reject(link, gap_cause);
    if (written.empty()) reject(link, "the value is missing");
    reject(link, quote(written) + (parse_decimal(written) ? " is too large for 64 bits" : " is not a number"));
}

void Column::set_numbers(std::vector<std::int64_t> digits, std::vector<std::int16_t> exponents, int wanted,
                         bool all_fit) {
    const auto scaled = [&](std::size_t i) { return at_decimals({digits[i], exponents[i]}, decimals); };
    decimals = std::min(wanted, kMaxDecimals);
    int needed = 0;
    for (std::size_t i = 0; i < digits.size() && !all_fit; ++i) {
        if (digits[i] == kNoNumber) continue;
        needed = std::max(needed, -exponents[i]);
        while (decimals > std::max(0, -exponents[i]) && !scaled(i)) --decimals;
    }
    rounded = rounded || decimals < needed;
    std::vector<std::int64_t> as_read = rounded ? digits : std::vector<std::int64_t>{};
    for (std::size_t i = 0; i < digits.size(); ++i) {
        if (digits[i] != kNoNumber && exponents[i] != -decimals) digits[i] = scaled(i).value_or(kNoNumber);
    }
    values = std::move(digits);
    unrounded = rounded ? Numbers{std::move(as_read), std::move(exponents)} : Numbers{};
}

Column Column::with_decimals(int most) const {
    Column result = *this;
    result.asked_decimals = asked_decimals == kNotAsked ? most : std::min(most, asked_decimals);
    if (most >= decimals) return result;
    std::vector<std::int64_t> coarse(values.size(), kNoNumber);
    for (LinkId link = 0; link < values.size(); ++link) {
        if (values[link] != kNoNumber) coarse[link] = at_decimals(exact(link), most).value_or(kNoNumber);
    }
    if (unrounded.empty())
        result.unrounded = {values, std::vector(values.size(), static_cast<std::int16_t>(-decimals))};
    result.decimals = most;
    result.values = std::move(coarse);
    result.rounded = false;
    return result;
}

Column Column::with_rows(std::span<const LinkId> links) const {
    Column part = *this;
    part.values = gather(values, links);
    part.text = gather(text, links);
    part.lines = gather(lines, links);
    part.unrounded = {gather(unrounded.digits, links), gather(unrounded.exponents, links)};
    part.spelling = gather(spelling, links);
    return part;
}

Column Column::with_cells_of(const Column& other, const std::vector<bool>& marked) const {
    const bool has_text = !text.empty() || !other.text.empty();
    const bool keeps_cells = has_text || !spelling.empty() || !other.spelling.empty() || places != other.places;
    std::vector<std::int64_t> digits;
    std::vector<std::int16_t> exponents;
    StringsBuilder cells;
    for (LinkId link = 0; link < marked.size(); ++link) {
        const Column& chosen = marked[link] ? other : *this;
        const Decimal read = chosen.values[link] == kNoNumber ? Decimal(kNoNumber) : chosen.exact(link);
        digits.push_back(read.digits);
        exponents.push_back(static_cast<std::int16_t>(read.exponent));
        // Beside words, the graph's hash covers the text of the numbers too, and it has them in plain form.
        const bool plain = has_text && chosen.text.empty() && read.digits != kNoNumber;
        if (keeps_cells) cells.push_back(plain ? format_decimal(read) : chosen.cell(link));
    }
    Column both = *this;
    both.rounded = rounded || other.rounded;
    both.set_numbers(std::move(digits), std::move(exponents), std::max(decimals, other.decimals));
    if (lost_its_digits() || other.lost_its_digits()) both.unrounded = {};
    both.spelling = {};
    (has_text ? both.text : both.spelling) = cells.finish();
    return both;
}

Column text_column(std::string_view name, Strings cells, const std::string& file) {
    std::vector<std::int64_t> no_numbers(cells.size(), Column::kNoNumber);
    return {.name = std::string(name), .values = std::move(no_numbers), .text = std::move(cells), .file = file};
}

CellMatcher::CellMatcher(const Column& column, std::string text)
    : column_(&column), text_(std::move(text)), number_(parse_decimal(text_)) {
    if (number_) value_ = at_decimals(*number_, column.decimals);
    if (text_.empty()) value_ = Column::kNoNumber;
    const std::string_view bare = without_zero_decimals(text_);
    for (LinkId link = 0; link < column.spelling.size() && !by_spelling_; ++link)
        by_spelling_ = without_zero_decimals(column.spelling[link]) == bare;
}

bool CellMatcher::has_number(LinkId link) const {
    return column_->values[link] == value_ && (!number_ || std::is_eq(compare(column_->exact(link), *number_)));
}

bool CellMatcher::operator()(LinkId link) const {
    if (by_spelling_) return without_zero_decimals(column_->spelling[link]) == without_zero_decimals(text_);
    const bool has_text = !column_->text.empty() && !column_->text[link].empty();
    return has_text ? column_->text[link] == text_ : has_number(link);
}

}  // namespace paretopath::inline graph
