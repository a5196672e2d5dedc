// Products of decimal factors in (0, 1], without the rounding that their logarithms have in a search.
#pragma once

#include <span>
#include <string>

#include "paretopath/decimal.h"

namespace paretopath::inline graph {

// What the logarithms in a search hold.
inline constexpr int kDigitsOfAProduct = 10;

// -ln(factor), within a few units of the last place of a long double, also for a factor near 1.
long double minus_log(const Decimal& factor);

// The product if it has at most 18 digits at every step. Otherwise it is rounded down to those at each.
Decimal product_rounded_down(std::span<const Decimal> factors);
// Exactly, whatever the number of digits.
bool product_is_at_least(std::span<const Decimal> factors, const Decimal& bound);

// Both round down, so that a path meets its own reported product as a limit.
std::string product_text(Decimal product);  // to kDigitsOfAProduct
double product_value(const Decimal& product);

}  // namespace paretopath::inline graph
