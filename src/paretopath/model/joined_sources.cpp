#include "paretopath/model/joined_sources.h"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

namespace paretopath::inline model {

Model with_sources_joined(std::span<const NodeId> sources, const std::function<const Model&(NodeId)>& model_from) {
    Model joined = model_from(sources[0]);
    std::vector<bool> is_source(joined.network.node_count);
    for (const NodeId source : sources) is_source[source] = true;

    LinkList links{joined.network.dimensions()};
    links.reserve(joined.network.arc_count());
    const Adjacency& arcs = joined.network.forward;
    for (NodeId node = 0; node < joined.network.node_count; ++node) {
        for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
            if (!is_source[node] && !is_source[arcs.head[arc]])
                links.add(node, arcs.head[arc], arcs.link[arc], arcs.cost(arc));
        }
    }
    std::map<LinkId, std::pair<NodeId, Costs>> first_arcs;  // a model has a node's arcs in the order of their links
    for (const NodeId source : sources) {
        const Adjacency& own = model_from(source).network.forward;
        for (ArcId arc = own.begin(source); arc < own.end(source); ++arc) {
            if (!is_source[own.head[arc]])
                first_arcs[own.link[arc]] = {own.head[arc], Costs(own.cost(arc), own.cost(arc + 1))};
        }
    }
    for (const auto& [link, step] : first_arcs) links.add(sources[0], step.first, link, step.second.data());

    const Shape shape = joined.network.shape;
    joined.network = Network(joined.network.node_count, true, joined.network.bottlenecks, links);
    joined.network.shape = shape;
    for (Array<NodeId>* ends : {&joined.graph.tail, &joined.graph.head}) {
        std::vector<NodeId> moved(ends->begin(), ends->end());
        std::ranges::replace_if(
            moved, [&](NodeId node) { return is_source[node]; }, sources[0]);
        *ends = std::move(moved);
    }
    joined.contraction = std::make_shared<LazyContraction>();
    // The joined model serves one query, whose limits and source arcs are already in it.
    joined.requirements.query_limits.clear();
    joined.source_arcs = {};
    return joined;
}

NodeId real_source(const Graph& graph, std::span<const NodeId> sources, LinkId first) {
    return std::ranges::binary_search(sources, graph.tail[first]) ? graph.tail[first] : graph.head[first];
}

}  // namespace paretopath::inline model
