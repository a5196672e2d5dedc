#include "paretopath/graph/components.h"

#include <algorithm>
#include <numeric>

namespace paretopath::inline graph {
namespace {

// For each node, the first node of its component.
std::vector<NodeId> representatives(const Graph& graph) {
    std::vector<NodeId> parent(graph.nodes.count);
    std::iota(parent.begin(), parent.end(), 0);
    const auto root = [&](NodeId node) {
        while (parent[node] != node) node = parent[node] = parent[parent[node]];
        return node;
    };
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        const NodeId a = root(graph.tail[link]);
        const NodeId b = root(graph.head[link]);
        parent[std::max(a, b)] = std::min(a, b);
    }
    for (NodeId node = 0; node < parent.size(); ++node) parent[node] = parent[parent[node]];
    return parent;
}

}  // namespace

std::size_t component_count(const Graph& graph) {
    const auto first = representatives(graph);
    std::size_t count = 0;
    for (NodeId node = 0; node < first.size(); ++node) count += first[node] == node ? 1 : 0;
    return count;
}

Graph keep_links(const Graph& graph, std::span<const LinkId> links) {
    Graph part = graph;
    part.tail = gather(graph.tail, links);
    part.head = gather(graph.head, links);
    part.ways = gather(graph.ways, links);
    std::vector<LinkId> positions;
    for (const LinkId link : links) positions.push_back(graph.position(link));
    part.positions = std::move(positions);
    for (Column& column : part.columns) column = column.with_rows(links);
    return part;
}

Graph largest_component(const Graph& graph) {
    const auto first = representatives(graph);
    std::vector<NodeId> sizes(first.size());
    for (const NodeId node : first) ++sizes[node];
    const auto largest = static_cast<NodeId>(std::ranges::max_element(sizes) - sizes.begin());
    if (sizes.empty() || sizes[largest] == graph.nodes.count) return graph;

    std::vector<NodeId> kept;
    std::vector<NodeId> new_id(first.size(), kNone);
    StringsBuilder names;
    for (NodeId node = 0; node < first.size(); ++node) {
        if (first[node] != largest) continue;
        new_id[node] = static_cast<NodeId>(kept.size());
        kept.push_back(node);
        names.push_back(graph.nodes.name(node));
    }
    std::vector<LinkId> links;
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        if (first[graph.tail[link]] == largest) links.push_back(link);
    }
    Graph part = keep_links(graph, links);
    std::vector<NodeId> no_through;
    for (const NodeId node : graph.nodes.no_through) {
        if (new_id[node] != kNone) no_through.push_back(new_id[node]);
    }
    part.nodes.no_through = std::move(no_through);
    const Array<NodeId> renumbered(std::move(new_id));
    part.tail = gather(renumbered, part.tail);
    part.head = gather(renumbered, part.head);
    part.nodes.count = static_cast<NodeId>(kept.size());
    part.nodes.names = names.finish();
    part.nodes.labels = gather(graph.nodes.labels, kept);
    part.nodes.x = gather(graph.nodes.x, kept);
    part.nodes.y = gather(graph.nodes.y, kept);
    return part;
}

}  // namespace paretopath::inline graph
