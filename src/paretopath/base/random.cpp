#include "paretopath/base/random.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numbers>
#include <unordered_map>

namespace paretopath::inline base {

double portable_exp(double x) {
    x = std::clamp(x, -700.0, 700.0);
    const double halvings = std::floor(x / std::numbers::ln2 + 0.5);
    const double rest = x - halvings * std::numbers::ln2;
    double series = 1;
    for (int k = 13; k > 0; --k) series = 1 + series * rest * (1.0 / k);
    return std::ldexp(series, static_cast<int>(halvings));
}

double portable_log(double x) {
    int exponent = 0;
    double mantissa = std::frexp(x, &exponent);
    if (mantissa < std::numbers::sqrt2 / 2) {
        mantissa *= 2;
        --exponent;
    }
    const double z = (mantissa - 1) / (mantissa + 1);  // log m = 2 artanh z
    double series = 0;
    for (int k = 21; k > 0; k -= 2) series = series * z * z + 1.0 / k;
    return 2 * z * series + exponent * std::numbers::ln2;
}

double Random::bounded_pareto(double low, double high, double shape) {
    const double tail = portable_exp(shape * portable_log(low / high));
    return low * portable_exp(-portable_log(1 - unit() * (1 - tail)) / shape);
}

double Random::normal() {
    while (true) {  // Marsaglia's polar method
        const double x = uniform(-1, 1);
        const double y = uniform(-1, 1);
        const double square = x * x + y * y;
        if (square > 0 && square < 1) return x * std::sqrt(-2 * portable_log(square) / square);
    }
}

std::vector<std::uint32_t> Random::distinct(std::uint32_t count, std::uint32_t bound) {
    assert(count <= bound);
    // A Fisher-Yates shuffle that stores only the entries that have moved.
    std::unordered_map<std::uint32_t, std::uint32_t> moved;
    const auto entry = [&](std::uint32_t i) { return moved.contains(i) ? moved[i] : i; };
    std::vector<std::uint32_t> drawn(count);
    for (std::uint32_t i = 0; i < count; ++i) {
        const auto pick = i + static_cast<std::uint32_t>(below(bound - i));
        drawn[i] = entry(pick);
        moved[pick] = entry(i);
    }
    return drawn;
}

}  // namespace paretopath::inline base
