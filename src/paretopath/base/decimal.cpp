#include "paretopath/base/decimal.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"

namespace paretopath::inline base {
namespace {

constexpr std::int64_t kLargest = std::numeric_limits<std::int64_t>::max();

bool take_sign(std::string_view& text) {
    const bool negative = text.starts_with('-');
    if (negative || text.starts_with('+')) text.remove_prefix(1);
    return negative;
}

void append_with_point(std::string& out, std::string_view digits, int decimals) {
    if (take_sign(digits)) out += '-';
    auto places = static_cast<std::size_t>(digits == "0" ? 0 : decimals);
    for (; places > 0 && digits.back() == '0'; --places) digits.remove_suffix(1);
    if (places >= digits.size()) {
        out.append("0.").append(places - digits.size(), '0').append(digits);
        return;
    }
    out.append(digits.substr(0, digits.size() - places));
    if (places > 0) out.append(".").append(digits.substr(digits.size() - places));
}

template <class Real>
std::optional<Decimal> shortest_of(Real number) {
    // In scientific form the digits are the shortest even for a large whole number.
    std::array<char, 32> text{};
    const char* end = std::to_chars(text.data(), text.data() + text.size(), number, std::chars_format::scientific).ptr;
    return parse_decimal({text.data(), end});
}

template <class Real>
Decimal decimal_of(Real number) {
    if (std::isinf(number) && number > 0) return Decimal::infinity();
    const auto shortest = shortest_of(number);
    if (!shortest) fail("{} is not a finite number", number);
    return *shortest;
}

}  // namespace

std::optional<Decimal> shortest_decimal(double number) { return shortest_of(number); }
std::optional<Decimal> shortest_decimal(float number) { return shortest_of(number); }

std::int64_t power_of_ten(int exponent) {
    static constexpr auto kPowers = [] {
        std::array<std::int64_t, kMaxDecimals + 1> powers{1};
        for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * 10;
        return powers;
    }();
    return kPowers.at(static_cast<std::size_t>(exponent));
}

std::optional<Decimal> parse_decimal(std::string_view text) {
    constexpr std::size_t kLongestNumber = 10'000;
    if (text.size() > kLongestNumber) return std::nullopt;
    const bool negative = take_sign(text);
    Decimal number;
    bool after_point = false;
    bool full = false;
    std::size_t i = 0;
    for (; i < text.size(); ++i) {
        if (text[i] == '.' && !after_point) {
            after_point = true;
            continue;
        }
        if (!is_digit(text[i])) break;
        const int digit = text[i] - '0';
        full = full || (number.digits >= kLargest / 10 && number.digits > (kLargest - digit) / 10);
        if (full) {
            number.cut = number.cut || digit != 0;
            number.exponent += after_point ? 0 : 1;
        } else {
            number.digits = number.digits * 10 + digit;
            number.exponent -= after_point ? 1 : 0;
        }
    }
    if (i == (after_point ? 1U : 0U)) return std::nullopt;
    if (i < text.size()) {
        if (text[i] != 'e' && text[i] != 'E') return std::nullopt;
        text.remove_prefix(i + 1);
        const int sign = take_sign(text) ? -1 : 1;
        const auto exponent = parse_count(text);
        if (!exponent) return std::nullopt;
        number.exponent += sign * static_cast<int>(std::min<std::uint64_t>(*exponent, 20'000));
    }
    if (number.digits == 0) number.exponent = 0;
    for (; number.exponent < 0 && number.digits % 10 == 0; ++number.exponent) number.digits /= 10;
    if (negative) number.digits = -number.digits;
    return number;
}

Decimal parse_non_negative(std::string_view text, std::string_view what) {
    const auto number = parse_decimal(trim(text));
    if (!number)
        fail("{}: {} is not a number{}", what, quote(text), contains(text, ",") ? "; write it like 1234.5" : "");
    if (number->digits < 0) fail("{}: {} is negative", what, quote(text));
    return *number;
}

bool means_infinity(std::string_view text) {
    if (text.starts_with('+')) text.remove_prefix(1);
    return same_word(text, "inf") || same_word(text, "infinity") || same_word(text, ".inf") || text == "∞";
}

std::strong_ordering compare(const Decimal& a, const Decimal& b) {
    if (a.exponent == b.exponent) return a.digits <=> b.digits;
    // The coarser number is brought to the other's scale. If it does not fit there, its sign decides.
    if (a.exponent < b.exponent) {
        const auto aligned = b.scaled(-a.exponent);
        return aligned ? a.digits <=> *aligned : 0 <=> b.digits;
    }
    const auto aligned = a.scaled(-b.exponent);
    return aligned ? *aligned <=> b.digits : a.digits <=> 0;
}

int significant_digits(const Decimal& number) {
    if (number.digits == 0) return 0;
    std::int64_t rest = number.digits;
    while (rest % 10 == 0) rest /= 10;
    int count = kMaxDecimals + 1;
    while (-power_of_ten(count - 1) < rest && rest < power_of_ten(count - 1)) --count;
    return count;
}

void append_decimal(std::string& out, std::int64_t scaled, int decimals) {
    const fmt::format_int digits(scaled);
    append_with_point(out, {digits.data(), digits.size()}, decimals);
}

std::string format_decimal(Int128 scaled, int decimals) {
    std::string out;
    append_with_point(out, fmt::format("{}", scaled), decimals);
    return out;
}

std::string format_decimal(const Decimal& number) {
    constexpr int kMostZeros = 400;
    if (std::abs(number.exponent) > kMostZeros) return number.text();
    std::string out;
    append_decimal(out, number.digits, number.decimals());
    if (number.exponent > 0 && number.digits != 0) out.append(static_cast<std::size_t>(number.exponent), '0');
    return out;
}

}  // namespace paretopath::inline base

// Members of the types in the installed headers.
namespace paretopath {

Decimal::Decimal(double number) : Decimal(decimal_of(number)) {}
Decimal::Decimal(float number) : Decimal(decimal_of(number)) {}

std::string Decimal::text() const {
    if (infinite()) return "inf";
    const auto whole = scaled(decimals());
    return whole && decimals() <= kMaxDecimals ? format_decimal(*whole, decimals())
                                               : fmt::format("{}e{}", digits, exponent);
}

double Decimal::approximate() const {
    // Where both operands are exact doubles, their quotient is rounded only once.
    constexpr std::int64_t kExactInDouble = std::int64_t{1} << 53;
    if (-kExactInDouble <= digits && digits <= kExactInDouble && -kMaxDecimals <= exponent && exponent <= 0)
        return static_cast<double>(digits) / static_cast<double>(power_of_ten(-exponent));
    // The text has no decimal mark, so the locale does not matter.
    std::array<char, 40> text{};
    fmt::format_to(text.data(), "{}e{}", digits, exponent);
    return std::strtod(text.data(), nullptr);
}

std::optional<std::int64_t> Decimal::scaled(int decimals, Rounding rounding) const {
    const int shift = exponent + decimals;
    if (shift == 0 || digits == 0) return digits;
    if (shift > 0) {
        std::int64_t result = 0;
        if (shift > kMaxDecimals || __builtin_mul_overflow(digits, power_of_ten(shift), &result)) return std::nullopt;
        return result;
    }
    const int sign = digits < 0 ? -1 : 1;
    if (-shift > kMaxDecimals) {
        const bool half = -shift == kMaxDecimals + 1 && std::abs(digits / power_of_ten(kMaxDecimals)) >= 5;
        return rounding == Rounding::up || (rounding == Rounding::nearest && half) ? sign : 0;
    }
    const std::int64_t unit = power_of_ten(-shift);
    const std::int64_t rest = std::abs(digits % unit);
    const bool away = rounding == Rounding::nearest ? 2 * rest >= unit : rounding == Rounding::up && rest > 0;
    return digits / unit + (away ? sign : 0);
}

}  // namespace paretopath
