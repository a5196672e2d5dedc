// A decimal number held exactly, so that 0.1 + 0.2 ties with 0.3.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>

namespace paretopath {

enum class Rounding { nearest, down, up };  // by magnitude; `nearest` takes halves away from zero

// The number digits * 10^exponent.
struct Decimal {
    std::int64_t digits = 0;
    int exponent = 0;
    bool cut = false;  // it had more significant digits than 63 bits hold

    Decimal() = default;
    template <std::integral Whole>
    constexpr Decimal(Whole whole, int power = 0)  // NOLINT(google-explicit-constructor): a number is a Decimal
        : digits(static_cast<std::int64_t>(whole)), exponent(power) {}
    // The shortest decimal that reads back as this number: 0.1 is one tenth. Throws InputError for NaN and for
    // negative infinity.
    Decimal(double number);  // NOLINT(google-explicit-constructor)
    Decimal(float number);   // NOLINT(google-explicit-constructor)

    // Returns a number that is larger than any value. Only an upper limit takes it, and is then no limit.
    static constexpr Decimal infinity() { return {1, 1'000'000}; }

    bool operator==(const Decimal&) const = default;  // of the digits as they are held
    bool infinite() const { return *this == infinity(); }
    int decimals() const { return exponent < 0 ? -exponent : 0; }
    double approximate() const;  // the nearest double
    std::string text() const;
    // Returns the value times 10^decimals, or nothing if that passes 63 bits.
    std::optional<std::int64_t> scaled(int decimals, Rounding rounding = Rounding::nearest) const;
};

}  // namespace paretopath
