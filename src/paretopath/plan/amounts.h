// Bandwidths and prices, in exact arithmetic.
#pragma once

#include "paretopath/graph/criterion.h"
#include "paretopath/plan/times.h"

namespace paretopath::plan {

using Bandwidth = std::int64_t;  // in millionths of the user's unit

inline constexpr int kBandwidthDecimals = 6;

inline std::string format_bandwidth(Bandwidth bandwidth) { return format_decimal(bandwidth, kBandwidthDecimals); }
// Throws InputError unless --bandwidth is a bandwidth that is held exactly, and at least `least`.
Bandwidth exact_bandwidth(const Decimal& number, Bandwidth least = 1);

// Price = cost x bandwidth x minutes.
class Tariff {
public:
    // Throws InputError if their product is too large.
    Tariff(Bandwidth bandwidth, Time duration);

    // For a cost below 10^37 with this many decimals. It is exact, unless the minutes are a recurring decimal, as
    // 20 s are.
    std::string price(Int128 cost, int decimals) const;
    // The highest cost whose price is within the budget. Where costs were `rounded`, so is this one.
    Cost most_cost(const Decimal& budget, int decimals, bool rounded = false) const;

private:
    // Bandwidth x minutes = rate_ / (divisor_ * 10^decimals_).
    Int128 rate_, divisor_ = 3;
    int decimals_ = kBandwidthDecimals + 5;
};

}  // namespace paretopath::plan
