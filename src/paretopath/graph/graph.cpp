#include "paretopath/graph/graph.h"

#include <algorithm>

#include "paretopath/base/error.h"
#include "paretopath/base/storage/hash.h"
#include "paretopath/base/text.h"

namespace paretopath::inline graph {
namespace {

// The exact spelling wins over one in another case.
template <class Columns>
auto column_named(Columns& columns, std::string_view name) {
    const auto exact = std::ranges::find(columns, name, &Column::name);
    if (exact != columns.end()) return exact;
    return std::ranges::find_if(columns, [&](const Column& c) { return same_word(c.name, name); });
}

}  // namespace

NodeId Graph::node_at(std::int64_t index) const {
    if (index < 0 || index >= nodes.count) fail("{}: no node has the index {}; there are {}", file, index, nodes.count);
    return static_cast<NodeId>(index);
}

const Column* Graph::find_column(std::string_view name) const {
    if (const auto found = column_named(columns, name); found != columns.end()) return &*found;
    const auto with_unit = [&](const Column& c) { return !name.empty() && same_word(without_unit(c.name), name); };
    return std::ranges::count_if(columns, with_unit) == 1 ? &*std::ranges::find_if(columns, with_unit) : nullptr;
}

const Column& Graph::column(std::string_view name) const {
    if (const Column* found = find_column(name)) {
        for (const Column& other : columns) {
            if (found->name != name && &other != found && same_word(other.name, name))
                fail("{}: the columns {} and {} differ only in case; name one exactly", file, quote(found->name),
                     quote(other.name));
        }
        return *found;
    }
    std::vector<std::string> names;
    for (const Column& c : columns) names.push_back(printable(c.name));
    if (names.empty())
        fail("{}: no column {}: the links have no values; use hops, or draw some with --assign", file, quote(name));
    const std::string hint = did_you_mean(name, names);
    fail("{}: no column {}{}", file, quote(name), hint.empty() ? "; there are " + join(names, ", ") : hint);
}

bool Graph::same_column(std::string_view a, std::string_view b) const {
    const Column* column = find_column(a);
    return column != nullptr ? column == find_column(b) : same_word(a, b);
}

void Graph::set_column(Column column) {
    const auto found = column_named(columns, column.name);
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
    if (graph.ways.empty() && nodes.no_through.empty()) return hash;  // as checkpoints of version 1 have it
    add(graph.ways, nodes.no_through);
    for (const Column& c : graph.columns) add(c.way_back);
    return hash;
}

}  // namespace paretopath::inline graph
