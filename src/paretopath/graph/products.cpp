#include "paretopath/graph/products.h"

#include <fmt/format.h>

#include <cmath>
#include <cstdint>
#include <vector>

#include "paretopath/base/decimal.h"

namespace paretopath::inline graph {
namespace {

// A whole number of any size, as its digits in the base 10^18, lowest first.
class LongNumber {
public:
    void multiply(std::int64_t factor) {
        UInt128 carry = 0;
        for (std::uint64_t& digit : digits_) {
            carry += UInt128{digit} * static_cast<std::uint64_t>(factor);
            digit = static_cast<std::uint64_t>(carry % kBase);
            carry /= kBase;
        }
        for (; carry > 0; carry /= kBase) digits_.push_back(static_cast<std::uint64_t>(carry % kBase));
    }

    std::string text() const {
        std::string out = std::to_string(digits_.back());
        for (std::size_t i = digits_.size() - 1; i-- > 0;) out += fmt::format("{:018}", digits_[i]);
        return out;
    }

private:
    static constexpr std::uint64_t kBase = 1'000'000'000'000'000'000;

    std::vector<std::uint64_t> digits_{1};
};

}  // namespace

long double minus_log(const Decimal& factor) {
    constexpr int kLargestExactPowerOfTen = 27;
    const auto digits = static_cast<long double>(factor.digits);
    if (factor.decimals() > kLargestExactPowerOfTen) return factor.decimals() * std::log(10.0L) - std::log(digits);
    long double one = 1;
    for (int left = factor.decimals(); left > 0; --left) one *= 10;
    return 2 * digits > one ? -std::log1p((digits - one) / one) : -std::log(digits / one);
}

Decimal product_rounded_down(std::span<const Decimal> factors) {
    const auto too_long = static_cast<UInt128>(power_of_ten(kMaxDecimals));
    UInt128 digits = 1;
    int exponent = 0;
    for (const Decimal& factor : factors) {
        digits *= static_cast<std::uint64_t>(factor.digits);
        exponent += factor.exponent;
        int dropped = 0;
        UInt128 unit = 1;
        for (; digits >= too_long * unit; unit *= 10) ++dropped;
        digits /= unit;
        exponent += dropped;
    }
    return {static_cast<std::int64_t>(digits), exponent};
}

bool product_is_at_least(std::span<const Decimal> factors, const Decimal& bound) {
    if (std::is_gteq(compare(product_rounded_down(factors), bound))) return true;
    LongNumber whole;
    std::int64_t exponent = 0;
    for (const Decimal& factor : factors) {
        whole.multiply(factor.digits);
        exponent += factor.exponent;
    }
    // Two numbers are ordered by the place of their first digit, and then by their digits.
    std::string product = whole.text();
    const std::string limit = std::to_string(bound.digits);
    const std::int64_t places_ahead = std::ssize(product) + exponent - (std::ssize(limit) + bound.exponent);
    product.resize(limit.size(), '0');
    return places_ahead != 0 ? places_ahead > 0 : product >= limit;
}

std::string product_text(Decimal product) {
    for (; product.digits >= power_of_ten(kDigitsOfAProduct); product.digits /= 10) ++product.exponent;
    return fmt::format("{:.{}g}", product_value(product), kDigitsOfAProduct);
}

double product_value(const Decimal& product) {
    const double nearest = product.approximate();
    return std::is_gt(compare(Decimal(nearest), product)) ? std::nextafter(nearest, 0.0) : nearest;
}

}  // namespace paretopath::inline graph
