#include "paretopath/graph/rounding.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"

namespace paretopath::inline graph {
namespace {

using Parts = std::span<const Column>;

constexpr double kMedianShift = 1e-6;
// Rounding moves a value by at most half a unit, which is less than kMedianShift of so many units.
constexpr Cost kManyUnits = 1'000'000;

// Calls visit(part, row, index) for each cell that has a number. The index counts the rows of all parts.
template <class Visit>
void for_each_number(Parts parts, const Visit& visit) {
    std::size_t index = 0;
    for (const Column& part : parts) {
        for (LinkId row = 0; row < part.values.size(); ++row, ++index) {
            if (part.values[row] != Column::kNoNumber) visit(part, row, index);
        }
    }
}

std::pair<const Column*, LinkId> dearest_cell(Parts parts, const std::vector<Cost>& costs) {
    auto at = static_cast<std::size_t>(std::ranges::max_element(costs) - costs.begin());
    for (; at >= parts[0].values.size(); parts = parts.subspan(1)) at -= parts[0].values.size();
    return {parts.data(), static_cast<LinkId>(at)};
}

// No path of `steps` values costs more. Above kMaxPathCost, it is the total of the dearest ones.
UInt128 bound_on_totals(const std::vector<Cost>& costs, std::size_t steps) {
    const UInt128 all = std::accumulate(costs.begin(), costs.end(), UInt128{0});
    if (all <= kMaxPathCost || costs.size() <= steps) return all;
    std::vector<Cost> dearest = costs;
    const auto end = dearest.begin() + static_cast<std::ptrdiff_t>(steps);
    std::nth_element(dearest.begin(), end, dearest.end(), std::greater{});
    return std::accumulate(dearest.begin(), end, UInt128{0});
}

// Whether `values` are the exact numbers at these decimals, as in nearly every column.
bool is_exact_at(const Column& part, int decimals) { return part.decimals == decimals && part.unrounded.empty(); }

// The decimals that the finest value needs, or fewer if the largest would then pass 63 bits.
int finest_decimals(Parts parts) {
    int decimals = 0;
    for (const Column& part : parts) decimals = std::max(decimals, part.decimals);
    if (std::ranges::all_of(parts, [&](const Column& part) { return is_exact_at(part, decimals); })) return decimals;
    Decimal largest;
    for_each_number(parts, [&](const Column& part, LinkId row, std::size_t) {
        const Decimal number = part.number(row);
        decimals = std::max(decimals, std::min(number.decimals(), Column::kFinest));
        if (std::is_gt(compare(number, largest))) largest = number;
    });
    while (!largest.scaled(decimals)) --decimals;
    return decimals;
}

std::vector<Cost> values_at(Parts parts, int decimals) {
    std::vector<Cost> costs;
    for (const Column& part : parts) {
        const std::size_t first = costs.size();
        costs.insert(costs.end(), part.values.begin(), part.values.end());
        const bool exact = is_exact_at(part, decimals);
        const bool finer_than_asked = part.asked_decimals != Column::kNotAsked && decimals > part.asked_decimals;
        for (LinkId row = 0; row < part.values.size(); ++row) {
            if (part.values[row] == Column::kNoNumber) {
                costs[first + row] = 1;
            } else if (!exact) {
                const Decimal number = finer_than_asked ? part.number(row) : part.exact(row);
                costs[first + row] = static_cast<Cost>(number.scaled(decimals).value_or(0));
            }
        }
    }
    return costs;
}

// A cell of more than 19 digits lost its last ones when it was read.
bool was_cut(const Column& part, LinkId row) {
    return part.rounded && parse_decimal(part.cell(row)).value_or(Decimal{}).cut;
}

// Compares the scaled values with the numbers as they were read.
class Judge {
public:
    Judge(Parts parts, const std::vector<Cost>& costs, int decimals)
        : parts_(parts), costs_(costs), decimals_(decimals) {}

    bool anything_changed() const {
        bool changed = std::ranges::any_of(parts_, &Column::lost_its_digits);
        if (std::ranges::all_of(parts_, [&](const Column& part) { return is_exact_at(part, decimals_); }))
            return changed;
        for_each_number(parts_, [&](const Column& part, LinkId row, std::size_t index) {
            changed = changed || differs(part.exact(row), index) || was_cut(part, row);
        });
        return changed;
    }

    void require_deliberate_values_kept() const {
        for_each_number(parts_, [&](const Column& part, LinkId row, std::size_t index) {
            const Decimal read = part.exact(row);
            if (read.decimals() > decimals_ && significant_digits(read) <= kDeliberateDigits && differs(read, index))
                refuse(fmt::format("{} would become {}", quote(part.cell(row)), format_decimal(held(index))));
        });
    }

    void require_median_kept() const {
        std::size_t positive = 0;
        std::size_t small = 0;
        for_each_number(parts_, [&](const Column& part, LinkId row, std::size_t index) {
            // Where the digits are lost, a 0 may have been any small value.
            if (part.exact(row).digits == 0 && !part.lost_its_digits()) return;
            ++positive;
            small += costs_[index] < kManyUnits ? 1 : 0;
        });
        if (2 * small < positive || positive == 0) return;
        if (std::ranges::any_of(parts_, &Column::lost_its_digits))
            refuse("the binary graph was written with its small values rounded; convert the original again");
        const auto [before, after] = medians();
        if (std::abs(after - before) >= kMedianShift * before)
            refuse(fmt::format("the median would move from {:.9g} to {:.9g}", before, after));
    }

private:
    Decimal held(std::size_t index) const { return {costs_[index], -decimals_}; }
    bool differs(const Decimal& read, std::size_t index) const { return std::is_neq(compare(read, held(index))); }

    // Of the values above 0, before and after rounding. Rounding keeps their order.
    std::pair<double, double> medians() const {
        std::vector<std::pair<double, std::size_t>> values;
        for_each_number(parts_, [&](const Column& part, LinkId row, std::size_t index) {
            if (part.exact(row).digits > 0) values.emplace_back(part.exact(row).approximate(), index);
        });
        std::pair<double, double> sums;
        for (const std::size_t middle : {(values.size() - 1) / 2, values.size() / 2}) {
            std::nth_element(values.begin(), values.begin() + static_cast<std::ptrdiff_t>(middle), values.end());
            sums.first += values[middle].first;
            sums.second += held(values[middle].second).approximate();
        }
        return {sums.first / 2, sums.second / 2};
    }

    [[noreturn]] void refuse(std::string_view harm) const {
        const auto [part, row] = dearest_cell(parts_, costs_);
        part->reject(row, fmt::format("beside {}, 64 bits hold only {} decimals, and {}. Mend that cell or leave out "
                                      "its link, or accept the rounding with --decimals {}",
                                      quote(part->cell(row)), decimals_, harm, std::min(decimals_, kMaxDecimals)));
    }

    Parts parts_;
    const std::vector<Cost>& costs_;
    int decimals_;
};

}  // namespace

Encoded scale_values(Parts parts, std::string_view name, Kind kind, std::size_t steps) {
    Encoded out{.criterion = {.name = std::string(name), .kind = kind, .decimals = finest_decimals(parts)}};
    Criterion& criterion = out.criterion;
    out.costs = values_at(parts, criterion.decimals);
    while (kind == Kind::sum) {
        UInt128 total = bound_on_totals(out.costs, steps);
        if (total <= kMaxPathCost) break;
        if (criterion.decimals == 0) reject_too_large(parts, out.costs);
        // Rounding takes less than a unit off each step, so the scales that are skipped here could not fit.
        do {
            --criterion.decimals;
            total /= 10;
        } while (criterion.decimals > 0 && total > kMaxPathCost + steps);
        out.costs = values_at(parts, criterion.decimals);
    }
    const Judge judge(parts, out.costs, criterion.decimals);
    criterion.rounded = judge.anything_changed();
    const auto was_asked = [](const Column& part) { return part.asked_decimals != Column::kNotAsked; };
    criterion.as_asked = std::ranges::any_of(
        parts, [&](const Column& part) { return was_asked(part) && part.asked_decimals <= criterion.decimals; });
    if (criterion.rounded && std::ranges::none_of(parts, was_asked)) {
        judge.require_deliberate_values_kept();
        judge.require_median_kept();
    }
    return out;
}

bool path_may_overflow(const std::vector<Cost>& costs, std::size_t steps) {
    return bound_on_totals(costs, steps) > kMaxPathCost;
}

void reject_too_large(Parts parts, const std::vector<Cost>& costs) {
    const auto [part, row] = dearest_cell(parts, costs);
    part->reject(row, fmt::format("with values such as {} a path's total is too large for 64 bits; use a larger unit",
                                  part->cell(row)));
}

}  // namespace paretopath::inline graph
