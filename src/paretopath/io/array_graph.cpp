#include "paretopath/io/array_graph.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <type_traits>
#include <utility>
#include <variant>

#include "paretopath/base/decimal.h"
#include "paretopath/base/error.h"
#include "paretopath/base/name_index.h"
#include "paretopath/base/system/parallel_loop.h"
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

// Most columns have a few decimals throughout, and this is several times faster than finding the shortest decimal.
// It gives the same value, since no two decimals of up to 15 digits read back as one double.
std::optional<Decimal> held_with(int decimals, double number) {
    constexpr int kSafeDigits = 15;
    if (decimals > kSafeDigits) return std::nullopt;
    const auto scale = static_cast<double>(power_of_ten(decimals));
    if (!(number >= 0 && number * scale < 1e15)) return std::nullopt;
    const double digits = std::rint(number * scale);
    if (digits / scale != number) return std::nullopt;
    return Decimal(static_cast<std::int64_t>(digits), -decimals);
}

// Marks the infinite cells as a file would. A column is refused for its first gap, so that one's cause is kept.
template <class Number>
void explain_gaps(Column& column, std::span<const Number> numbers, const std::vector<std::int64_t>& digits) {
    StringsBuilder infinities;
    bool whole_so_far = true;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        if (digits[i] != Column::kNoNumber) continue;
        if (std::isinf(numbers[i])) {
            infinities.pad_to(i);
            infinities.push_back(numbers[i] > 0 ? "inf" : "-inf");
        } else if (std::exchange(whole_so_far, false) && !std::isnan(numbers[i])) {
            column.gap_cause = fmt::format("{} is too large for 64 bits", numbers[i]);
        }
    }
    if (infinities.size() > 0) infinities.pad_to(numbers.size());
    column.text = infinities.finish();
}

template <class Number>
Column column_of(const std::string& name, std::span<const Number> numbers) {
    std::vector<std::int64_t> digits(numbers.size(), Column::kNoNumber);
    std::vector<std::int16_t> exponents(numbers.size());
    const auto convert = [&](std::size_t begin, std::size_t end) {
        int decimals = 0;
        for (std::size_t i = begin; i < end; ++i) {
            std::optional<Decimal> number;
            if constexpr (std::is_same_v<Number, double>) number = held_with(decimals, numbers[i]);
            if (!number) number = held_exactly(numbers[i]);
            if (!number) continue;
            digits[i] = number->digits;
            exponents[i] = static_cast<std::int16_t>(number->exponent);
            decimals = std::max(decimals, number->decimals());
        }
    };
    std::is_integral_v<Number> ? convert(0, numbers.size()) : parallel_loop(numbers.size(), convert);
    int needed = 0;
    for (const std::int16_t exponent : exponents) needed = std::max(needed, -exponent);
    Column column{.name = name, .file = kArraysName};
    explain_gaps(column, numbers, digits);
    column.set_numbers(std::move(digits), std::move(exponents), needed);
    return column;
}

Strings strings_of(std::span<const std::string> texts) {
    StringsBuilder all;
    for (const std::string& text : texts) all.push_back(text);
    return all.finish();
}

void require_room_for(const Graph& graph, const std::string& name, std::size_t values) {
    if (values != graph.link_count())
        fail("{}: column {} has {} values for {} links", kArraysName, quote(name), values, graph.link_count());
    if (std::ranges::any_of(graph.columns, [&](const Column& c) { return c.name == name; }))
        fail("{}: two columns are named {}", kArraysName, quote(name));
}

void name_nodes(Nodes& nodes, std::span<const std::string> names) {
    if (names.empty()) return;
    if (names.size() != nodes.count) fail("{}: {} names for {} nodes", kArraysName, names.size(), nodes.count);
    NameIndex seen;
    for (NodeId node = 0; node < nodes.count; ++node) {
        if (seen.intern(names[node]) != node) fail("{}: two nodes are named {}", kArraysName, quote(names[node]));
    }
    nodes.names = strings_of(names);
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
    name_nodes(graph.nodes, links.node_names);

    for (const ColumnArray& given : links.columns) {
        require_room_for(graph, given.name, length(given.values));
        graph.columns.push_back(std::visit([&](auto span) { return column_of(given.name, span); }, given.values));
    }
    for (const TextColumn& given : links.texts) {
        require_room_for(graph, given.name, given.cells.size());
        graph.columns.push_back({.name = given.name, .text = strings_of(given.cells), .file = kArraysName});
        parse_numbers({&graph.columns.back(), 1}, {});
    }
    return graph;
}

}  // namespace paretopath::io
