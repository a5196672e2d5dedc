// Bandwidths and prices, in exact arithmetic.
#pragma once

#include "paretopath/graph/criterion.h"
#include "paretopath/plan/times.h"

namespace paretopath::plan {

using Bandwidth = std::int64_t;  // in millionths of the user's unit

inline constexpr int kBandwidthDecimals = 6;

inline std::string format_bandwidth(Bandwidth bandwidth) { return format_decimal(bandwidth, kBandwidthDecimals); }
// Converts the number of --bandwidth to millionths. Throws InputError if it is too fine, too large, or below `least`.
Bandwidth exact_bandwidth(const Decimal& number, Bandwidth least = 1);

// Converts between a path's cost and its price for one demand: price = cost * bandwidth * minutes.
class Tariff {
public:
    // Throws InputError if bandwidth times duration is too large.
    Tariff(Bandwidth bandwidth, Time duration);

    // The price for a cost of cost / 10^decimals, where cost < 10^37. It is exact, unless the minutes are a recurring
    // decimal, as 20 s are.
    std::string price(Int128 cost, int decimals) const;
    // The highest cost, times 10^decimals, whose price is within the budget. If the services' costs were `rounded`,
    // this cost is rounded to the nearest unit too.
    Cost most_cost(const Decimal& budget, int decimals, bool rounded = false) const;

private:
    // Bandwidth x minutes = rate_ / (divisor_ * 10^decimals_).
    Int128 rate_, divisor_ = 3;
    int decimals_ = kBandwidthDecimals + 5;
};

}  // namespace paretopath::plan
