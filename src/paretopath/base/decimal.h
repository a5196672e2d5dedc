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

// Accepts "12", "-0.5", ".5" and "1E+02", and nothing else. The result has no trailing zero after the point.
std::optional<Decimal> parse_decimal(std::string_view text);
// The same for an option's value; `what` names the option in the error.
Decimal parse_non_negative(std::string_view text, std::string_view what);
// Whether the text is "inf", or another usual word for positive infinity.
bool means_infinity(std::string_view text);

std::strong_ordering compare(const Decimal& a, const Decimal& b);  // by value
// From the first digit that is not 0 to the last: 0.0120 and 1200 have two.
int significant_digits(const Decimal& number);

// The shortest that reads back as this number; nothing unless it is finite.
std::optional<Decimal> shortest_decimal(double number);
std::optional<Decimal> shortest_decimal(float number);

std::int64_t power_of_ten(int exponent);  // 0 to 18

// Without trailing zeros or an exponent.
void append_decimal(std::string& out, std::int64_t scaled, int decimals);
std::string format_decimal(Int128 scaled, int decimals);
std::string format_decimal(const Decimal& number);  // with an exponent only beyond the range of a double

}  // namespace paretopath::inline base
