// Products of decimal factors in (0, 1], without the rounding that their logarithms have in a search.
#pragma once

#include <span>
#include <string>

#include "paretopath/decimal.h"

namespace paretopath::inline graph {

// The significant digits of a product that a search's rounded logarithms can hold.
inline constexpr int kDigitsOfAProduct = 10;

// -ln(factor), within a few units of the last place of a long double, also for a factor near 1.
long double minus_log(const Decimal& factor);

// Multiplies the factors, rounding down to 18 digits after each. A product that never has more digits is exact.
Decimal product_rounded_down(std::span<const Decimal> factors);
// Compares the product of the factors with a bound, exactly, whatever the number of digits.
bool product_is_at_least(std::span<const Decimal> factors, const Decimal& bound);

// These give a product as it is reported. Both round down, so that a path meets its own reported product as a limit.
std::string product_text(Decimal product);  // to kDigitsOfAProduct
double product_value(const Decimal& product);

}  // namespace paretopath::inline graph
