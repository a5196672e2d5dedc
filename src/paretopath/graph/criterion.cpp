#include "paretopath/graph/criterion.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

#include "paretopath/base/error.h"
#include "paretopath/base/random.h"
#include "paretopath/base/system/parallel_loop.h"
#include "paretopath/base/text.h"
#include "paretopath/graph/products.h"
#include "paretopath/graph/rounding.h"

namespace paretopath::inline graph {
namespace {

using KindName = std::pair<Kind, std::string_view>;
constexpr std::array<KindName, 4> kKindNames{
    {{Kind::sum, "sum"}, {Kind::min, "min"}, {Kind::max, "max"}, {Kind::prod, "prod"}}};
constexpr double kLogUnits = 1e12;
constexpr double kErrorOfADouble = 1e-15;  // relative, after a few operations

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

double true_cost(const Decimal& factor) { return static_cast<double>(minus_log(factor)) * kLogUnits; }

// -ln(digits * 10^-decimals)
Cost product_cost(std::int64_t log_of_digits, int decimals) {
    static const std::int64_t kLogOfTen = factored_log(10);
    return static_cast<Cost>(std::max<std::int64_t>(0, decimals * kLogOfTen - log_of_digits));
}

Encoded encode_product(std::span<const Column> parts, std::string_view name, std::size_t steps) {
    Encoded out{.criterion = {.name = std::string(name), .kind = Kind::prod}};
    for (const Column& part : parts) {
        out.criterion.decimals = std::max(out.criterion.decimals, part.decimals);
        std::unordered_map<std::int64_t, std::int64_t> logs;  // of the digits
        for (LinkId row = 0; row < part.values.size(); ++row) {
            const Decimal factor = part.values[row] == Column::kNoNumber ? Decimal(1) : product_factor(part, row);
            if (factor.digits == 0 || std::is_gt(compare(factor, 1))) {
                part.reject(
                    row, fmt::format(
                             "a product takes values above 0 and up to 1, or up to 100 under a header with %, not {}",
                             format_decimal(part.number(row))));
            }
            const auto [entry, fresh] = logs.try_emplace(factor.digits);
            if (fresh) entry->second = factored_log(factor.digits);
            out.costs.push_back(product_cost(entry->second, factor.decimals()));
            if (out.costs.back() == 0) continue;
            const double exact = true_cost(factor);
            const double excess = static_cast<double>(out.costs.back()) - exact * (1 - kErrorOfADouble);
            out.criterion.excess.share = std::max(out.criterion.excess.share, excess / exact);
            out.criterion.excess.total = std::max(out.criterion.excess.total, excess * static_cast<double>(steps));
        }
    }
    if (path_may_overflow(out.costs, steps)) reject_too_large(parts, out.costs);
    return out;
}

void replace_by_ranks(Encoded& out) {
    std::vector<std::int64_t> distinct(out.costs.begin(), out.costs.end());
    std::ranges::sort(distinct);
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    const bool descending = out.criterion.higher_is_better();
    // A largest value of 0 is that of the empty path, so it keeps the cost 0 and needs no rank.
    if (!descending && !distinct.empty() && distinct[0] == 0) distinct.erase(distinct.begin());
    distinct.shrink_to_fit();
    parallel_loop(out.costs.size(), [&](std::size_t begin, std::size_t end) {
        for (Cost& cost : std::span(out.costs).subspan(begin, end - begin)) {
            if (cost == 0 && !descending) continue;
            const auto at = std::lower_bound(distinct.begin(), distinct.end(), static_cast<std::int64_t>(cost));
            cost = static_cast<Cost>(descending ? distinct.end() - at : at - distinct.begin() + 1);
        }
    });
    if (descending) std::ranges::reverse(distinct);
    out.criterion.ranked_values = std::move(distinct);
}

}  // namespace

std::string_view kind_name(Kind kind) { return std::ranges::find(kKindNames, kind, &KindName::first)->second; }

Decimal product_factor(const Column& column, LinkId row) {
    Decimal factor = column.number(row);
    if (contains(column.name, "%")) factor.exponent -= 2;
    return factor;
}

std::optional<Decimal> Criterion::exact(Cost cost) const {
    if (kind == Kind::prod || (kind == Kind::min && cost == 0)) return std::nullopt;
    return Decimal{bottleneck() && cost > 0 ? ranked_values[cost - 1] : static_cast<std::int64_t>(cost), -decimals};
}

void Criterion::append_value(std::string& out, Cost cost) const {
    if (const auto number = exact(cost)) return append_decimal(out, number->digits, decimals);
    out += kind == Kind::prod ? fmt::format("{:.{}g}", value(cost), kDigitsOfAProduct) : "null";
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

std::optional<std::int64_t> Criterion::scaled_limit(const Decimal& bound) const {
    return bound.scaled(decimals, rounded ? Rounding::nearest : kind == Kind::min ? Rounding::up : Rounding::down);
}

std::optional<Cost> Criterion::cost_within(const Decimal& bound) const {
    if (kind == Kind::prod) {
        if (bound.digits == 0) return kInfinite;
        if (std::is_gt(compare(bound, 1))) return std::nullopt;
        const double exact = true_cost(bound) * (1 + kErrorOfADouble);
        return static_cast<Cost>(exact + std::min(excess.share * exact, excess.total) * (1 + kErrorOfADouble));
    }
    const auto scaled = scaled_limit(bound);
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
    if (!column.rounded) return column;
    const Encoded scaled = scale_values({&column, 1}, name, Kind::max, 1);
    column.decimals = scaled.criterion.decimals;
    column.values = std::vector<std::int64_t>(scaled.costs.begin(), scaled.costs.end());
    column.rounded = scaled.criterion.rounded;
    return column;
}

Encoded encode(std::span<const Column> parts, std::string_view name, Kind kind, std::size_t steps) {
    if (kind == Kind::prod) return encode_product(parts, name, steps);
    Encoded out = scale_values(parts, name, kind, steps);
    if (is_bottleneck(kind)) replace_by_ranks(out);
    return out;
}

}  // namespace paretopath::inline graph
