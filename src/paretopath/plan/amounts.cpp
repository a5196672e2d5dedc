#include "paretopath/plan/amounts.h"

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"

namespace paretopath::plan {

Bandwidth exact_bandwidth(const Decimal& number, Bandwidth least) {
    const auto scaled = number.scaled(kBandwidthDecimals);
    if (!scaled || *scaled < least || number.decimals() > kBandwidthDecimals) {
        fail("--bandwidth takes a number from {} to 9e12 with at most {} decimals, not {}", format_bandwidth(least),
             kBandwidthDecimals, quote(number.text()));
    }
    return *scaled;
}

Tariff::Tariff(Bandwidth bandwidth, Time duration) : rate_(Int128{bandwidth} * duration * 5) {
    for (; decimals_ > 0 && rate_ % 10 == 0; --decimals_) rate_ /= 10;
    if (rate_ % 3 == 0) {
        rate_ /= 3;
        divisor_ = 1;
    }
    if (rate_ > std::numeric_limits<std::int64_t>::max())
        fail("bandwidth times duration is too large for 64 bits; use a larger unit of bandwidth");
}

// Cost times rate need not fit 128 bits, so the product is held as high * 10^width + low.
std::string Tariff::price(Int128 cost, int decimals) const {
    constexpr int kDigitsOfAThird = 6;
    int width = kMaxDecimals;
    const Int128 base = power_of_ten(width);
    Int128 low = cost % base * rate_;
    const Int128 high = cost / base * rate_ + low / base;
    low = high % divisor_ * base + low % base;
    decimals += decimals_;
    if (low % divisor_ != 0) {
        low *= power_of_ten(kDigitsOfAThird);
        width += kDigitsOfAThird;
        decimals += kDigitsOfAThird;
    }
    low = (low + divisor_ / 2) / divisor_;
    if (high < divisor_) return format_decimal(low, decimals);
    std::string digits = fmt::format("{:0{}}{:0{}}", high / divisor_, std::max(1, decimals - width + 1), low, width);
    digits.insert(digits.end() - decimals, '.');
    digits.erase(digits.find_last_not_of('0') + 1);
    if (digits.ends_with('.')) digits.pop_back();
    return digits;
}

// Long division, since the budget times a power of ten need not fit.
Cost Tariff::most_cost(const Decimal& budget, int decimals, bool rounded) const {
    // The quotient counts half units of cost.
    Int128 quotient = 2 * divisor_ * budget.digits / rate_;
    Int128 remainder = 2 * divisor_ * budget.digits % rate_;
    int power = budget.exponent + decimals + decimals_;
    for (; power > 0 && quotient <= 2 * kMaxPathCost; --power) {
        quotient = quotient * 10 + remainder * 10 / rate_;
        remainder = remainder * 10 % rate_;
    }
    for (; power < 0; ++power) quotient /= 10;
    return static_cast<Cost>(std::min<Int128>((quotient + (rounded ? 1 : 0)) / 2, kMaxPathCost));
}

}  // namespace paretopath::plan
