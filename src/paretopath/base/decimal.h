// Decimal numbers held exactly as scaled integers: 2.25 with three decimals is 2250.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "paretopath/decimal.h"

namespace paretopath::inline base {

__extension__ using Int128 = __int128;
__extension__ using UInt128 = unsigned __int128;

inline constexpr int kMaxDecimals = 18;

// Reads a number such as "12", "-0.5", ".5" or "1E+02", and returns nothing for any other text. The result has no
// trailing zero after the point.
std::optional<Decimal> parse_decimal(std::string_view text);
// Reads an option's value as a number that is not negative. Throws InputError, in which `what` names the option.
Decimal parse_non_negative(std::string_view text, std::string_view what);
// Whether the text is "inf", or another usual word for positive infinity.
bool means_infinity(std::string_view text);

std::strong_ordering compare(const Decimal& a, const Decimal& b);  // by value
// The number of digits from the first that is not 0 to the last such: 0.0120 and 1200 have two.
int significant_digits(const Decimal& number);

// The decimal with the fewest digits that reads back as this float. Nothing unless the float is finite.
std::optional<Decimal> shortest_decimal(double number);
std::optional<Decimal> shortest_decimal(float number);

std::int64_t power_of_ten(int exponent);  // for an exponent from 0 to 18

// These write scaled / 10^decimals, without trailing zeros or an exponent.
void append_decimal(std::string& out, std::int64_t scaled, int decimals);
std::string format_decimal(Int128 scaled, int decimals);
std::string format_decimal(const Decimal& number);  // with an exponent only beyond the range of a double

}  // namespace paretopath::inline base
