// Decimal numbers held exactly as scaled integers: 2.25 with three decimals is 2250.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace paretopath {

__extension__ using Int128 = __int128;
__extension__ using UInt128 = unsigned __int128;

inline constexpr int kMaxDecimals = 18;

enum class Rounding { nearest, down, up };  // by magnitude; `nearest` takes halves away from zero

// digits * 10^exponent, with no trailing zero after the decimal point.
struct Decimal {
    std::int64_t digits = 0;
    int exponent = 0;
    bool cut = false;  // it had more significant digits than 63 bits hold

    int decimals() const { return exponent < 0 ? -exponent : 0; }
    double approximate() const;
    // The value times 10^decimals, or nothing if that passes 63 bits.
    std::optional<std::int64_t> scaled(int decimals, Rounding rounding = Rounding::nearest) const;
};

// Accepts "12", "-0.5", ".5" and "1E+02", and nothing else.
std::optional<Decimal> parse_decimal(std::string_view text);
// The same for an option's value; `what` names the option in the error.
Decimal parse_non_negative(std::string_view text, std::string_view what);

std::int64_t power_of_ten(int exponent);  // 0 to 18

// Without trailing zeros or an exponent.
void append_decimal(std::string& out, std::int64_t scaled, int decimals);
std::string format_decimal(Int128 scaled, int decimals);

}  // namespace paretopath
