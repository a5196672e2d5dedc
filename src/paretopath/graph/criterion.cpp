#include "paretopath/graph/criterion.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <unordered_map>

#include "paretopath/base/error.h"
#include "paretopath/base/parallel_loop.h"
#include "paretopath/base/random.h"
#include "paretopath/base/text.h"

namespace paretopath::inline graph {
namespace {

using KindName = std::pair<Kind, std::string_view>;
constexpr std::array<KindName, 4> kKindNames{
    {{Kind::sum, "sum"}, {Kind::min, "min"}, {Kind::max, "max"}, {Kind::prod, "prod"}}};
constexpr double kLogUnits = 1e12;

// Sums the rounded logarithms of the factors, so that 0.9 * 0.8 ties with 0.72 exactly.
std::int64_t factored_log(std::int64_t number) {
    const auto units = [](std::int64_t factor) {
        return std::llround(portable_log(static_cast<double>(factor)) * kLogUnits);
    };
    std::int64_t total = 0;
    for (std::int64_t factor = 2; factor < 1000 && factor * factor <= number; factor += factor == 2 ? 1 : 2) {
        for (; number % factor == 0; number /= factor) total += units(factor);
    }
    return total + units(number);
}

Cost product_cost(std::int64_t digits, int decimals) {
    return static_cast<Cost>(std::max<std::int64_t>(0, decimals * factored_log(10) - factored_log(digits)));
}

using Parts = std::span<const Column>;

// No path costs more than the dearest `steps` values.
bool path_may_overflow(const std::vector<Cost>& costs, std::size_t steps) {
    const auto too_much = [](const std::vector<Cost>& some) {
        return std::accumulate(some.begin(), some.end(), UInt128{0}) > kMaxPathCost;
    };
    if (!too_much(costs)) return false;
    if (costs.size() <= steps) return true;
    std::vector<Cost> dearest = costs;
    std::nth_element(dearest.begin(), dearest.begin() + static_cast<std::ptrdiff_t>(steps), dearest.end(),
                     std::greater{});
    dearest.resize(steps);
    return too_much(dearest);
}

[[noreturn]] void reject_largest(Parts parts, const std::vector<Cost>& costs) {
    auto at = static_cast<std::size_t>(std::ranges::max_element(costs) - costs.begin());
    for (; at >= parts[0].values.size(); parts = parts.subspan(1)) at -= parts[0].values.size();
    const auto row = static_cast<LinkId>(at);
    parts[0].reject(row,
                    fmt::format("with values such as {} a path's total is too large for 64 bits; use a larger unit",
                                parts[0].cell(row)));
}

// Puts the values into the costs, at the criterion's decimals. False if one does not fit.
bool scale(Parts parts, Encoded& out) {
    out.costs.clear();
    for (const Column& part : parts) {
        out.criterion.rounded |= part.rounded || part.decimals > out.criterion.decimals;
        if (part.decimals == out.criterion.decimals) {
            out.costs.insert(out.costs.end(), part.values.begin(), part.values.end());
            continue;
        }
        for (const std::int64_t value : part.values) {
            const auto scaled = Decimal{value, -part.decimals}.scaled(out.criterion.decimals, Rounding::nearest);
            if (!scaled) return false;
            out.costs.push_back(static_cast<Cost>(*scaled));
        }
    }
    return true;
}

void encode_sum(Parts parts, std::size_t steps, Encoded& out) {
    for (; !scale(parts, out) || path_may_overflow(out.costs, steps); --out.criterion.decimals) {
        if (out.criterion.decimals == 0) reject_largest(parts, out.costs);
    }
}

void encode_product(Parts parts, std::size_t steps, Encoded& out) {
    for (const Column& part : parts) {
        out.criterion.rounded |= part.rounded;
        const int decimals = product_decimals(part);
        std::unordered_map<std::int64_t, Cost> known;
        for (LinkId row = 0; row < part.values.size(); ++row) {
            const std::int64_t value = part.values[row];
            if (value == 0 || value > power_of_ten(decimals)) {
                part.reject(
                    row, fmt::format(
                             "a product takes values above 0 and up to 1, or up to 100 under a header with %, not {}",
                             part.cell(row)));
            }
            const auto [entry, fresh] = known.try_emplace(value);
            if (fresh) entry->second = product_cost(value, decimals);
            out.costs.push_back(entry->second);
        }
    }
    if (path_may_overflow(out.costs, steps)) reject_largest(parts, out.costs);
}

void encode_ranks(Parts parts, Encoded& out) {
    while (!scale(parts, out)) --out.criterion.decimals;
    std::vector<std::int64_t> distinct(out.costs.begin(), out.costs.end());
    std::ranges::sort(distinct);
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    distinct.shrink_to_fit();
    const bool descending = out.criterion.higher_is_better();
    parallel_loop(out.costs.size(), [&](std::size_t begin, std::size_t end) {
        for (Cost& cost : std::span(out.costs).subspan(begin, end - begin)) {
            const auto at = std::lower_bound(distinct.begin(), distinct.end(), static_cast<std::int64_t>(cost));
            cost = static_cast<Cost>(descending ? distinct.end() - at : at - distinct.begin() + 1);
        }
    });
    if (descending) std::ranges::reverse(distinct);
    out.criterion.ranked_values = std::move(distinct);
}

}  // namespace

std::string_view kind_name(Kind kind) { return std::ranges::find(kKindNames, kind, &KindName::first)->second; }

int product_decimals(const Column& column) {
    return column.decimals + (contains(column.name, "%") && column.decimals + 2 <= kMaxDecimals ? 2 : 0);
}

std::string product_text(double value) { return fmt::format("{:.10g}", value); }

std::optional<Decimal> Criterion::exact(Cost cost) const {
    if (kind == Kind::prod || (kind == Kind::min && cost == 0)) return std::nullopt;
    return Decimal{bottleneck() && cost > 0 ? ranked_values[cost - 1] : static_cast<std::int64_t>(cost), -decimals};
}

void Criterion::append_value(std::string& out, Cost cost) const {
    if (const auto number = exact(cost)) return append_decimal(out, number->digits, decimals);
    out += kind == Kind::prod ? product_text(value(cost)) : "null";
}

std::string Criterion::value_text(Cost cost) const {
    std::string text;
    append_value(text, cost);
    return text;
}

double Criterion::value(Cost cost) const {
    if (kind == Kind::prod) return portable_exp(-static_cast<double>(cost) / kLogUnits);
    const auto number = exact(cost);
    return number ? number->approximate() : HUGE_VAL;
}

std::optional<Cost> Criterion::cost_within(const Decimal& bound) const {
    if (kind == Kind::prod) {
        // The slack covers rounded logarithms, so that a product equal to the bound is always within it.
        constexpr Cost kSlack = 16;
        if (bound.digits == 0) return kInfinite;
        if (bound.approximate() > 1) return std::nullopt;
        return product_cost(bound.digits, bound.decimals()) + kSlack;
    }
    const auto scaled = bound.scaled(decimals, kind == Kind::min ? Rounding::up : Rounding::down);
    if (!scaled) return kind == Kind::min ? 0 : kInfinite;
    if (kind == Kind::sum) return static_cast<Cost>(*scaled);
    const auto within = [&](std::int64_t value) { return kind == Kind::min ? value >= *scaled : value <= *scaled; };
    return static_cast<Cost>(std::partition_point(ranked_values.begin(), ranked_values.end(), within) -
                             ranked_values.begin());
}

Measure parse_measure(std::string_view text) {
    if (const std::size_t colon = text.rfind(':'); colon != std::string_view::npos) {
        const auto* found = std::ranges::find(kKindNames, lower(trim(text.substr(colon + 1))), &KindName::second);
        if (found != kKindNames.end()) return {std::string(trim(text.substr(0, colon))), found->first};
    }
    return std::string(trim(text));
}

void require_criteria(std::size_t count) {
    if (count == 0 || count > kMaxCriteria) fail("there must be 1 to {} criteria, not {}", kMaxCriteria, count);
}

Kind default_kind(std::string_view name) {
    const std::string word = lower(without_unit(name));
    if (word == "bandwidth" || word == "capacity") return Kind::min;
    if (word == "utilization") return Kind::max;
    return word == "availability" || word == "reliability" ? Kind::prod : Kind::sum;
}

Column column_or_hops(const Graph& graph, std::string_view name) {
    if (!same_word(name, "hops") || graph.find_column(name) != nullptr) return graph.column(name);
    return {.name = "hops", .values = std::vector<std::int64_t>(graph.link_count(), 1), .file = graph.file};
}

Column numeric_column(const Graph& graph, std::string_view name) {
    Column column = column_or_hops(graph, name);
    column.require_numbers();
    return column;
}

Encoded encode(std::span<const Column> parts, std::string_view name, Kind kind, std::size_t steps) {
    Encoded out{.criterion = {.name = std::string(name), .kind = kind}};
    for (const Column& part : parts) out.criterion.decimals = std::max(out.criterion.decimals, part.decimals);
    if (kind == Kind::sum) {
        encode_sum(parts, steps, out);
    } else if (kind == Kind::prod) {
        encode_product(parts, steps, out);
    } else {
        encode_ranks(parts, out);
    }
    return out;
}

}  // namespace paretopath::inline graph
