#include "tests/support/brute_force.h"

namespace paretopath::test {
namespace {

void list_paths(const Graph& graph, NodeId at, NodeId target, std::vector<bool>& visited, Links& path,
                std::vector<Links>& found) {
    if (at == target) return found.push_back(path);
    visited[at] = true;
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        if (graph.tail[link] != at && (graph.directed || graph.head[link] != at)) continue;
        const NodeId next = graph.other_end(link, at);
        if (visited[next]) continue;
        path.push_back(link);
        list_paths(graph, next, target, visited, path, found);
        path.pop_back();
    }
    visited[at] = false;
}

}  // namespace

Graph random_multigraph(Random& random, int columns, std::int64_t largest, NodeId most_nodes) {
    Graph graph{.file = "random", .directed = random.below(2) == 0};
    const auto nodes = graph.nodes.count = static_cast<NodeId>(random.between(2, most_nodes));
    const auto links = static_cast<std::size_t>(random.between(nodes, std::int64_t{graph.directed ? 4 : 3} * nodes));
    for (Array<NodeId>* end : {&graph.tail, &graph.head}) {
        std::vector<NodeId> ends(links);
        for (NodeId& node : ends) node = static_cast<NodeId>(random.below(nodes));
        *end = std::move(ends);
    }
    for (int c = 1; c <= columns; ++c) {
        std::vector<std::int64_t> values(links);
        for (std::int64_t& value : values) value = random.between(0, largest);
        graph.columns.push_back({.name = "c" + std::to_string(c), .values = std::move(values)});
    }
    return graph;
}

std::vector<Links> all_simple_paths(const Graph& graph, NodeId source, NodeId target) {
    std::vector<bool> visited(graph.nodes.count);
    Links path;
    std::vector<Links> found;
    list_paths(graph, source, target, visited, path, found);
    return found;
}

std::int64_t total(const Graph& graph, std::string_view column, const Links& links) {
    std::int64_t sum = 0;
    for (const LinkId link : links) sum += column == "hops" ? 1 : graph.column(column).values[link];
    return sum;
}

Costs bellman_ford(const Network& network, std::uint32_t dimension, const std::vector<NodeId>& sources) {
    const Adjacency& arcs = network.forward;
    Costs best(network.node_count, kInfinite);
    for (const NodeId source : sources) best[source] = 0;
    for (Costs before; before != best;) {
        before = best;
        for (NodeId node = 0; node < network.node_count; ++node) {
            for (ArcId arc = arcs.begin(node); arc < arcs.end(node) && best[node] != kInfinite; ++arc) {
                Cost& there = best[arcs.head[arc]];
                there = std::min(there, network.combine(dimension, best[node], arcs.cost(arc)[dimension]));
            }
        }
    }
    return best;
}

}  // namespace paretopath::test
