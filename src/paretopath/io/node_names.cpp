#include "paretopath/io/node_names.h"

#include <algorithm>

#include "paretopath/base/error.h"
#include "paretopath/base/name_index.h"
#include "paretopath/base/text.h"
#include "paretopath/io/limits.h"

namespace paretopath::io {
namespace {

// "2" for "2.0" and "2,00"; any other name as it is.
std::string_view as_whole_number(std::string_view name) { return without_zero_decimals(name, ".,"); }

std::string plain_name(std::string_view name) { return std::string(as_whole_number(without_full_width(name))); }

// The first two nodes whose names `fold` makes the same.
template <class Fold>
std::optional<std::pair<std::string_view, std::string_view>> first_twins(const Strings& names, bool with_numbers,
                                                                         const Fold& fold) {
    NameIndex folded;
    std::vector<NodeId> first;
    for (NodeId node = 0; node < names.size(); ++node) {
        if (!with_numbers && parse_count(names[node])) continue;
        const std::size_t at = folded.intern(fold(names[node]));
        if (at < first.size()) return std::pair(names[first[at]], names[node]);
        first.push_back(node);
    }
    return std::nullopt;
}

void renumber_ends(Graph& graph, std::vector<NodeId> numbers) {
    const Array<NodeId> renumbered(std::move(numbers));
    graph.tail = gather(renumbered, graph.tail);
    graph.head = gather(renumbered, graph.head);
    graph.nodes.no_through = gather(renumbered, graph.nodes.no_through);
}

void name_by_labels(Graph& graph) {
    Nodes& nodes = graph.nodes;
    if (nodes.labels.empty()) return;
    NameIndex names;
    for (NodeId node = 0; node < nodes.count; ++node) {
        const std::string name = nodes.label(node).empty() ? nodes.name(node) : std::string(nodes.label(node));
        if (const NodeId other = names.intern(name); other != node) {
            fail("{}: --node-names label: the nodes {} and {} would both be {}", graph.file, quote(nodes.name(other)),
                 quote(nodes.name(node)), quote(name));
        }
    }
    nodes.names = names.finish();
    nodes.labels = {};
}

void merge_respelled_names(Graph& graph) {
    Nodes& nodes = graph.nodes;
    if (nodes.names.empty()) return;
    NameIndex names;
    std::vector<NodeId> numbers;
    std::vector<NodeId> kept;
    for (NodeId node = 0; node < nodes.count; ++node) {
        numbers.push_back(names.intern(plain_name(nodes.names[node])));
        if (numbers.back() == kept.size()) kept.push_back(node);
    }
    renumber_ends(graph, std::move(numbers));
    nodes.count = names.size();
    nodes.names = names.finish();
    nodes.labels = gather(nodes.labels, kept);
    nodes.x = gather(nodes.x, kept);
    nodes.y = gather(nodes.y, kept);
}

}  // namespace

void note_near_twins(Graph& graph) {
    const Strings& names = graph.nodes.names;
    if (std::ranges::all_of(names.chars, is_digit)) return;
    const auto twins = first_twins(
        names, false, [](std::string_view name) { return lower(name.substr(0, name.find_last_not_of('.') + 1)); });
    if (!twins) return;
    graph.notes.push_back(
        fmt::format("{}: {} and {} are two nodes", graph.file, quote(twins->first), quote(twins->second)));
}

void note_respelled_names(Graph& graph) {
    const Strings& names = graph.nodes.names;
    const std::string_view all(names.chars.data(), names.chars.size());
    bool respelled = may_have_full_width(all);
    if (contains(all, ".0") || contains(all, ",0")) {
        for (NodeId node = 0; !respelled && node < names.size(); ++node)
            respelled = as_whole_number(names[node]).size() < names[node].size();
    }
    if (!respelled) return;
    const auto twins = first_twins(names, true, plain_name);
    if (!twins) return;
    const bool wide = may_have_full_width(twins->first) || may_have_full_width(twins->second);
    graph.notes.push_back(fmt::format("{}: {} and {} are two nodes, as one {}; --node-names plain makes them one",
                                      graph.file, quote(twins->first), quote(twins->second),
                                      wide ? "is in full-width letters" : "has decimals"));
}

void note_misleading_labels(Graph& graph) {
    const Nodes& nodes = graph.nodes;
    if (nodes.labels.empty()) return;
    NameIndex names;
    for (NodeId node = 0; node < nodes.names.size(); ++node) names.intern(nodes.names[node]);
    for (NodeId node = 0; node < nodes.count; ++node) {
        const std::string_view label = nodes.label(node);
        const auto number = nodes.names.empty() ? parse_count(label) : std::nullopt;
        if (!number && nodes.names.empty()) continue;
        const std::uint64_t named = number ? *number - nodes.first_number : names.find(label).value_or(kNone);
        if (named >= nodes.count || named == node) continue;
        graph.notes.push_back(
            fmt::format("{}: {} is one node's id and another's label, and means the id; --node-names label goes by "
                        "the labels",
                        graph.file, quote(label)));
        return;
    }
}

void rename_nodes(Graph& graph, NodeNames names) {
    if (names == NodeNames::label) name_by_labels(graph);
    if (names == NodeNames::plain) merge_respelled_names(graph);
}

void add_unlinked_nodes(Graph& graph, std::uint64_t count) {
    Nodes& nodes = graph.nodes;
    if (count < nodes.count || count > std::min(kMaxNodes, nodes.count + kMaxIsolatedNodes)) return;
    std::vector<NodeId> numbers;
    for (NodeId node = 0; node < nodes.count; ++node) {
        const std::string name = nodes.name(node);
        const auto number = parse_count(name);
        if (!number || *number > count || (name.size() > 1 && name[0] == '0')) return;
        numbers.push_back(static_cast<NodeId>(*number));
    }
    const auto [least, most] = std::ranges::minmax(numbers);
    if (least == 0 && most == count) return;
    const NodeId first = least == 0 ? 0 : 1;
    for (NodeId& number : numbers) number -= first;
    renumber_ends(graph, std::move(numbers));
    nodes = {.count = static_cast<NodeId>(count), .first_number = first, .no_through = nodes.no_through};
}

}  // namespace paretopath::io
