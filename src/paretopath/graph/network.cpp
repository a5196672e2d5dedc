#include "paretopath/graph/network.h"

#include <numeric>

namespace paretopath {
namespace {

// A counting sort by `from`, which keeps the links of a node in their order.
Adjacency group_by_node(NodeId nodes, const std::vector<NodeId>& from, const std::vector<NodeId>& to, bool both_ways,
                        const LinkList& links) {
    const auto each_arc = [&](auto&& visit) {
        for (std::uint32_t i = 0; i < from.size(); ++i) {
            if (from[i] == to[i]) continue;
            visit(from[i], to[i], i);
            if (both_ways) visit(to[i], from[i], i);
        }
    };
    std::vector<ArcId> first(std::size_t{nodes} + 2);
    each_arc([&](NodeId tail, NodeId, std::uint32_t) { ++first[tail + 2]; });
    std::partial_sum(first.begin(), first.end(), first.begin());
    const std::size_t arcs = first.back();
    std::vector<NodeId> head(arcs);
    std::vector<LinkId> link(arcs);
    each_arc([&](NodeId tail, NodeId other, std::uint32_t i) {
        const ArcId arc = first[tail + 1]++;
        head[arc] = other;
        link[arc] = i;
    });
    first.pop_back();

    const std::size_t width = links.dimensions;
    std::vector<Cost> costs(arcs * width);
    for (std::size_t arc = 0; arc < arcs; ++arc) {
        for (std::size_t d = 0; d < width; ++d) costs[arc * width + d] = links.costs[link[arc] * width + d];
        link[arc] = links.id[link[arc]];
    }
    return {links.dimensions, std::move(first), std::move(head), std::move(link), std::move(costs)};
}

}  // namespace

Network::Network(NodeId nodes, bool is_directed, std::uint32_t bottleneck_mask, const LinkList& links)
    : node_count(nodes),
      directed(is_directed),
      bottlenecks(bottleneck_mask),
      forward(group_by_node(nodes, links.tail, links.head, !directed, links)),
      backward(directed ? group_by_node(nodes, links.head, links.tail, false, links) : forward) {}

Network Network::reversed() const {
    Network other = *this;
    std::swap(other.forward, other.backward);
    return other;
}

LinkList Network::arcs() const {
    LinkList list{.dimensions = dimensions()};
    for (NodeId node = 0; node < node_count; ++node) {
        for (ArcId arc = forward.begin(node); arc < forward.end(node); ++arc) {
            list.add(node, forward.head[arc], arc, forward.cost(arc));
        }
    }
    return list;
}

}  // namespace paretopath
