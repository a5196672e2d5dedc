#include "paretopath/graph/graph.h"

#include <algorithm>

#include "paretopath/base/decimal.h"
#include "paretopath/base/error.h"
#include "paretopath/base/hash.h"
#include "paretopath/base/text.h"

namespace paretopath::inline graph {

std::string Column::cell(LinkId link) const {
    if (!text.empty()) return std::string(text[link]);
    std::string written;
    if (values[link] != kNoNumber) append_decimal(written, values[link], decimals);
    return written;
}

void Column::reject(LinkId link, std::string_view cause) const {
    if (lines.empty()) fail("{}, link {}: column {}: {}", file, link, quote(name), cause);
    fail_at(file, lines[link], "column {}: {}", quote(name), cause);
}

void Column::require_numbers() const {
    const auto* bad = std::find_if(values.begin(), values.end(), [](std::int64_t value) { return value < 0; });
    if (bad == values.end()) return;
    const auto link = static_cast<LinkId>(bad - values.begin());
    const std::string written = cell(link);
    if (*bad != kNoNumber) reject(link, quote(written) + " is negative");
    if (!gap_cause.empty()) reject(link, gap_cause);
    if (written.empty()) reject(link, "the value is missing");
    reject(link, quote(written) + (parse_decimal(written) ? " is too large for 64 bits" : " is not a number"));
}

Column Column::with_decimals(int fewer) const {
    if (fewer >= decimals) return *this;
    std::vector<std::int64_t> coarse(values.begin(), values.end());
    for (std::int64_t& value : coarse) {
        if (value == kNoNumber) continue;
        // A negative value must stay negative, or it would pass for a valid zero.
        value = *Decimal{value, -decimals}.scaled(fewer, value < 0 ? Rounding::up : Rounding::nearest);
    }
    Column result = *this;
    result.decimals = fewer;
    result.values = std::move(coarse);
    result.rounded = false;
    return result;
}

NodeId Graph::node_at(std::int64_t index) const {
    if (index < 0 || index >= nodes.count) fail("{}: no node has the index {}; there are {}", file, index, nodes.count);
    return static_cast<NodeId>(index);
}

const Column* Graph::find_column(std::string_view name) const {
    const auto found = std::ranges::find_if(columns, [&](const Column& c) { return same_word(c.name, name); });
    if (found != columns.end()) return &*found;
    const auto with_unit = [&](const Column& c) { return !name.empty() && same_word(without_unit(c.name), name); };
    return std::ranges::count_if(columns, with_unit) == 1 ? &*std::ranges::find_if(columns, with_unit) : nullptr;
}

const Column& Graph::column(std::string_view name) const {
    if (const Column* found = find_column(name)) return *found;
    std::vector<std::string> names;
    for (const Column& c : columns) names.push_back(printable(c.name));
    if (names.empty())
        fail("{}: no column {}: the links have no values; use hops, or draw some with --assign", file, quote(name));
    const std::string hint = did_you_mean(name, names);
    fail("{}: no column {}{}", file, quote(name), hint.empty() ? "; there are " + join(names, ", ") : hint);
}

void Graph::set_column(Column column) {
    const auto found = std::ranges::find_if(columns, [&](const Column& c) { return same_word(c.name, column.name); });
    (found == columns.end() ? columns.emplace_back() : *found) = std::move(column);
}

std::vector<NodeId> nodes_along(const Graph& graph, NodeId source, std::span<const LinkId> links) {
    std::vector<NodeId> nodes;
    nodes.reserve(links.size() + 1);
    nodes.push_back(source);
    for (const LinkId link : links) nodes.push_back(graph.other_end(link, nodes.back()));
    return nodes;
}

std::uint64_t graph_hash(const Graph& graph) {
    const Nodes& nodes = graph.nodes;
    std::uint64_t hash = hash_text(fmt::format("{} {} {}", graph.directed, nodes.count, nodes.first_number));
    const auto add = [&](const auto&... arrays) { ((hash = hash_array(arrays, hash)), ...); };
    add(nodes.names.chars, nodes.names.ends, graph.tail, graph.head, graph.positions);
    for (const Column& c : graph.columns) add(c.name, std::to_string(c.decimals), c.values, c.text.chars, c.text.ends);
    return hash;
}

}  // namespace paretopath::inline graph
