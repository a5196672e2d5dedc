#include "paretopath/base/options/values.h"

#include <algorithm>
#include <array>

#include "paretopath/base/decimal.h"
#include "paretopath/base/error.h"
#include "paretopath/base/text.h"

namespace paretopath::inline base {
namespace {

[[noreturn]] void refuse_value(std::string_view name, std::string_view wanted, std::string_view text) {
    fail("{} takes {}, not {}", dashed(name), wanted, quote(text));
}

// A value that `convert` makes of text, if it can, and that `fits`. Otherwise the message says what is `wanted`.
template <class T, class Convert, class Fits, class Show>
ValueKind<T> ranged(const std::string& wanted, Convert convert, Fits fits, Show show) {
    return {[=](const OptionText& option) {
                const std::optional<T> value = convert(trim(option.text));
                if (!value || !fits(*value)) refuse_value(option.name, wanted, option.text);
                return *value;
            },
            [=](std::string_view name, const T& value) {
                if (!fits(value)) refuse_value(name, wanted, show(value));
            }};
}

constexpr auto kShowNumber = [](auto number) { return fmt::format("{}", number); };

std::optional<std::uint64_t> whole_number(std::string_view text) {
    const auto number = parse_decimal(text);
    return number && number->digits >= 0 && number->decimals() == 0 ? number->scaled(0) : std::nullopt;
}

std::optional<double> real_number(std::string_view text) {
    const auto number = parse_decimal(text);
    return number ? std::optional(number->approximate()) : std::nullopt;
}

std::optional<std::uint64_t> bytes_in(std::string_view text) {
    const std::string size = lower(text);
    const std::size_t split = std::min(size.find_first_of("kmgtb"), size.size());
    double value = real_number(trim(std::string_view(size).substr(0, split))).value_or(0);
    std::string_view unit = trim(std::string_view(size).substr(split));
    if (const std::size_t power = unit.empty() ? 4 : std::string_view("kmgt").find(unit.front()); power < 4) {
        value *= static_cast<double>(std::uint64_t{1024} << 10 * power);
        unit.remove_prefix(unit.ends_with("ib") ? 2 : 1);
    }
    if ((!unit.empty() && unit != "b") || value < 1 || value > 0x1p62) return std::nullopt;
    return static_cast<std::uint64_t>(value);
}

std::optional<std::chrono::duration<double>> seconds_in(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, double>, 6> kUnits{
        {{"ms", 1e-3}, {"s", 1}, {"min", 60}, {"m", 60}, {"h", 3600}, {"", 1}}};
    const std::string span = lower(text);
    const auto* unit = std::ranges::find_if(kUnits, [&](const auto& u) { return span.ends_with(u.first); });
    const auto number = real_number(trim(text.substr(0, text.size() - unit->first.size())));
    return number ? std::optional(std::chrono::duration<double>(*number * unit->second)) : std::nullopt;
}

}  // namespace

ValueKind<std::string> any_text() {
    return {[](const OptionText& option) { return std::string(option.text); }};
}

ValueKind<std::filesystem::path> a_file() {
    return {[](const OptionText& option) { return std::filesystem::path(option.text); }};
}

ValueKind<std::uint64_t> a_count(std::uint64_t least, std::uint64_t most) {
    const auto fits = [=](std::uint64_t value) { return least <= value && value <= most; };
    return ranged<std::uint64_t>(fmt::format("a whole number from {} to {}", least, most), whole_number, fits,
                                 kShowNumber);
}

ValueKind<double> a_number(double least, double most) {
    const auto fits = [=](double value) { return least <= value && value <= most; };
    return ranged<double>(fmt::format("a number from {:g} to {:g}", least, most), real_number, fits, kShowNumber);
}

ValueKind<Decimal> an_amount() {
    return {[](const OptionText& option) { return parse_non_negative(option.text, dashed(option.name)); },
            [](std::string_view name, const Decimal& value) {
                if (value.digits < 0) fail("{}: {} is negative", dashed(name), quote(value.text()));
                if (value.infinite()) fail("{}: inf is not a finite number", dashed(name));
            }};
}

ValueKind<Decimal> a_bound(bool upper) {
    return {[](const OptionText& option) {
                return means_infinity(trim(option.text)) ? Decimal::infinity() : an_amount().parse(option);
            },
            [=](std::string_view name, const Decimal& bound) {
                if (!bound.infinite()) return an_amount().check(name, bound);
                if (!upper) fail("{}: no link reaches inf; a lower limit of 0 is no limit", dashed(name));
            }};
}

ValueKind<Decimal> an_amount_up_to(double most) {
    const auto fits = [=](const Decimal& value) { return value.digits >= 0 && value.approximate() <= most; };
    return ranged<Decimal>(fmt::format("a number from 0 to {:g}", most), parse_decimal, fits,
                           [](const Decimal& value) { return value.text(); });
}

ValueKind<std::uint64_t> a_size() {
    return ranged<std::uint64_t>(
        "a size such as 512M or 4G", bytes_in, [](std::uint64_t bytes) { return bytes > 0; }, kShowNumber);
}

ValueKind<std::chrono::duration<double>> a_time_span() {
    using Seconds = std::chrono::duration<double>;
    return ranged<Seconds>(
        "a number from 1e-09 to 1e+09 of seconds, or a time such as 200ms, 10s, 5m or 1h", seconds_in,
        [](Seconds span) { return span.count() >= 1e-9 && span.count() <= 1e9; },
        [](Seconds span) { return kShowNumber(span.count()); });
}

ValueKind<ColumnValue> a_column_value(const ValueKind<Decimal>& value) {
    return {[=](const OptionText& option) {
                const auto [column, text] = split_setting(option.text, option.name);
                return ColumnValue{column, value.parse({option.name, text, option.others})};
            },
            [=](std::string_view name, const ColumnValue& given) { value.check(name, given.value); }};
}

ValueKind<std::vector<ColumnValue>> column_values() {
    return {[](const OptionText& option) {
                std::vector<ColumnValue> all;
                for (std::string_view rest = option.text; rest.find_first_not_of(", ") != std::string_view::npos;) {
                    // A comma before the next = is part of the column's name.
                    rest.remove_prefix(rest.find_first_not_of(", "));
                    const std::string_view one = rest.substr(0, rest.find(',', rest.find('=')));
                    all.push_back(a_column_value(an_amount()).parse({option.name, one, option.others}));
                    rest.remove_prefix(one.size());
                }
                return all;
            },
            [](std::string_view name, const std::vector<ColumnValue>& all) {
                for (const ColumnValue& one : all) an_amount().check(name, one.value);
            }};
}

ValueKind<std::string> one_of(std::vector<std::string> words) {
    const std::string wanted = "one of " + join(words, ", ");
    return {[=](const OptionText& option) {
                if (std::ranges::count(words, lower(option.text)) == 0) refuse_value(option.name, wanted, option.text);
                return lower(option.text);
            },
            [=](std::string_view name, const std::string& word) {
                if (std::ranges::count(words, word) == 0) refuse_value(name, wanted, word);
            }};
}

}  // namespace paretopath::inline base
