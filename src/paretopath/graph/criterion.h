// A column together with the way that its values combine along a path.
//
// The searches see only costs: unsigned integers, lower is better, combined by + or by max.
//   sum       the scaled value itself
//   min, max  the value's rank among the column's distinct values, best first, from 1; a `max` of 0 costs 0
//   prod      -ln(value) in units of 1e-12
// The empty path costs 0 in every kind.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "paretopath/base/decimal.h"
#include "paretopath/graph/graph.h"
#include "paretopath/options.h"

namespace paretopath::inline graph {

using Cost = std::uint64_t;

inline constexpr Cost kInfinite = std::numeric_limits<Cost>::max();
// No simple path costs more, so a few costs can be added without wrapping.
inline constexpr Cost kMaxPathCost = Cost{1} << 61;
inline constexpr std::size_t kMaxCriteria = 16;
inline constexpr std::size_t kMaxDimensions = 32;  // criteria, and other columns under a limit

std::string_view kind_name(Kind kind);
inline bool is_bottleneck(Kind kind) { return kind == Kind::min || kind == Kind::max; }

// Converts between the values of one column and the costs that stand for them.
struct Criterion {
    std::string name;
    Kind kind = Kind::sum;
    int decimals = 0;                   // a scaled value is the value times 10^decimals
    bool rounded = false;               // some value had to be rounded, so limits are rounded too
    Array<std::int64_t> ranked_values;  // of a bottleneck: the distinct scaled values, best first
    bool as_asked = false;              // the rounding goes no further than --decimals says
    // Products only: rounding makes a path's cost exceed the true logarithm by at most this share of it, and by at
    // most this total.
    struct {
        double share = 0, total = 0;
    } excess;

    bool bottleneck() const { return is_bottleneck(kind); }
    bool higher_is_better() const { return kind == Kind::min || kind == Kind::prod; }

    // Appends the value that a path's cost stands for as a JSON number, or "null" for the `min` of the empty path.
    void append_value(std::string& out, Cost cost) const;
    std::string value_text(Cost cost) const;
    double value(Cost cost) const;
    // The value that a cost stands for, as an exact decimal. Nothing for a product, or for the `min` of the empty
    // path.
    std::optional<Decimal> exact(Cost cost) const;
    // A limit on a sum or a bottleneck, times 10^decimals; nothing if that passes 63 bits. It is rounded as the values
    // were, so that each value meets a limit equal to itself. Beside exact values it keeps its exact meaning.
    std::optional<std::int64_t> scaled_limit(const Decimal& bound) const;
    // The highest cost whose value is no worse than `bound`; nothing if even the empty path is worse.
    // For a product, no path that meets the bound costs more, but one that just misses it may cost no more either.
    std::optional<Cost> cost_within(const Decimal& bound) const;
};

// A cell's factor in a product. Under a header with % it is a hundredth of the cell's number.
Decimal product_factor(const Column& column, LinkId row);

// A criterion, with the cost of each row of its columns.
struct Encoded {
    Criterion criterion;
    std::vector<Cost> costs;
};

// Reads "NAME" or "NAME:KIND". A word after a colon that is no kind is part of the name.
Measure parse_measure(std::string_view text);
// Checks the number of criteria of a search. Throws InputError if a search cannot have that many.
void require_criteria(std::size_t count);
// The kind that a column's name suggests, such as `min` for bandwidth.
Kind default_kind(std::string_view name);

// Turns the values of these columns, one column after another, into costs on one scale. A simple path meets at most
// `steps` of the values. A row without a number stands for a closed way, whose cost is never looked at. Throws
// InputError for a value that the kind cannot take, and for rounding that rounding.h does not allow.
Encoded encode(std::span<const Column> parts, std::string_view name, Kind kind, std::size_t steps);

// The graph's column of that name, or the built-in `hops`. Throws InputError if there is none.
Column column_or_hops(const Graph& graph, std::string_view name);
// Like column_or_hops(), but the column must hold non-negative numbers, rounded no further than rounding.h allows.
Column numeric_column(const Graph& graph, std::string_view name);

template <class Archive>
void transfer(Archive& archive, Criterion& c) {
    archive(c.name, c.kind, c.decimals, c.rounded, c.ranked_values, c.as_asked, c.excess.share, c.excess.total);
}

}  // namespace paretopath::inline graph
