#include "paretopath/io/array_graph.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <type_traits>
#include <utility>
#include <variant>

#include "paretopath/base/decimal.h"
#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/io/numbers.h"

namespace paretopath::io {
namespace {

constexpr const char* kArraysName = "the arrays";  // in place of a file's, for messages

template <class Integer>
std::vector<NodeId> ends_in(std::span<const Integer> ends, std::size_t node_count) {
    const auto bad = std::ranges::find_if(
        ends, [&](Integer end) { return std::cmp_less(end, 0) || std::cmp_greater_equal(end, node_count); });
    if (bad != ends.end())
        fail("{}, link {}: the end {} is not a node; they are from 0 and below {}", kArraysName, bad - ends.begin(),
             *bad, node_count);
    return {ends.begin(), ends.end()};
}

// Nothing unless it is finite and fits 63 bits.
template <class Number>
std::optional<Decimal> held_exactly(Number number) {
    if constexpr (std::is_integral_v<Number>) {
        return std::in_range<std::int64_t>(number) ? std::optional(Decimal(number)) : std::nullopt;
    } else {
        const auto shortest = shortest_decimal(number);
        return shortest && (shortest->exponent <= 0 || shortest->scaled(0)) ? shortest : std::nullopt;
    }
}

template <class Number>
Column column_of(const std::string& name, std::span<const Number> numbers) {
    Column column{.name = name, .file = kArraysName};
    std::vector<std::int64_t> digits(numbers.size(), Column::kNoNumber);
    std::vector<std::int16_t> exponents(numbers.size());
    int needed = 0;
    bool whole_so_far = true;  // a column is refused for its first gap, so that one's cause is kept
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        if (const auto number = held_exactly(numbers[i])) {
            digits[i] = number->digits;
            exponents[i] = static_cast<std::int16_t>(number->exponent);
            needed = std::max(needed, number->decimals());
        } else if (std::exchange(whole_so_far, false) && !std::isnan(numbers[i])) {
            column.gap_cause = fmt::format("{} is too large for 64 bits", numbers[i]);
        }
    }
    set_scaled_values(column, std::move(digits), exponents, needed);
    return column;
}

}  // namespace

Graph graph_from_arrays(const LinkArrays& links, bool directed) {
    const auto length = [](const auto& array) { return std::visit([](auto span) { return span.size(); }, array); };
    const std::size_t count = length(links.sources);
    if (length(links.targets) != count)
        fail("{}: {} sources, but {} targets", kArraysName, count, length(links.targets));
    const std::size_t room = links.node_count.value_or(kMaxNodes);
    if (count > kMaxLinks || room > kMaxNodes) fail("{}: more than {} links or nodes", kArraysName, kMaxLinks);

    const auto ends = [&](auto span) { return ends_in(span, room); };
    Graph graph{.file = kArraysName,
                .directed = directed,
                .tail = std::visit(ends, links.sources),
                .head = std::visit(ends, links.targets)};
    graph.nodes.count = static_cast<NodeId>(links.node_count.value_or(0));
    for (LinkId link = 0; link < count; ++link)
        graph.nodes.count = std::max({graph.nodes.count, graph.tail[link] + 1, graph.head[link] + 1});
    if (graph.nodes.count == 0) fail("{}: there are no nodes and no links", kArraysName);

    for (const ColumnArray& given : links.columns) {
        if (length(given.values) != count)
            fail("{}: column {} has {} values for {} links", kArraysName, quote(given.name), length(given.values),
                 count);
        if (std::ranges::any_of(graph.columns, [&](const Column& c) { return same_word(c.name, given.name); }))
            fail("{}: two columns are named {}", kArraysName, quote(given.name));
        graph.columns.push_back(std::visit([&](auto span) { return column_of(given.name, span); }, given.values));
    }
    return graph;
}

}  // namespace paretopath::io
