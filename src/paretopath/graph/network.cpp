#include "paretopath/graph/network.h"

#include <numeric>

#include "kernels/support/memory.h"

namespace paretopath::inline graph {
namespace {

// A counting sort by `from`, which keeps the links of a node in their order.
Adjacency group_by_node(NodeId nodes, const std::vector<NodeId>& from, const std::vector<NodeId>& to, bool both_ways,
                        const LinkList& links, TaskPool& pool) {
    const auto each_arc = [&](auto&& visit) {
        for (std::uint32_t i = 0; i < from.size(); ++i) {
            if (from[i] == to[i]) continue;
            visit(from[i], to[i], i);
            if (both_ways) visit(to[i], from[i], i);
        }
    };
    auto first = kernels::vector_on_huge_pages<ArcId>(std::size_t{nodes} + 2);
    each_arc([&](NodeId tail, NodeId, std::uint32_t) { ++first[tail + 2]; });
    std::partial_sum(first.begin(), first.end(), first.begin());
    const std::size_t arcs = first.back();
    auto head = kernels::vector_on_huge_pages<NodeId>(arcs);
    auto link = kernels::vector_on_huge_pages<LinkId>(arcs);
    each_arc([&](NodeId tail, NodeId other, std::uint32_t i) {
        const ArcId arc = first[tail + 1]++;
        head[arc] = other;
        link[arc] = i;
    });
    first.pop_back();

    const std::size_t width = links.dimensions;
    auto costs = kernels::vector_on_huge_pages<Cost>(arcs * width);
    pool.for_ranges(pool.split(arcs, arcs), [&](const TaskPool::Range& range) {
        for (std::size_t arc = range.begin; arc < range.end; ++arc) {
            for (std::size_t d = 0; d < width; ++d) costs[arc * width + d] = links.costs[link[arc] * width + d];
            link[arc] = links.id[link[arc]];
        }
    });
    return {links.dimensions, std::move(first), std::move(head), std::move(link), std::move(costs)};
}

// Copies `base` in long runs, between the few nodes that gain arcs.
Adjacency merged(const Adjacency& base, const Adjacency& more) {
    const auto base_begin = [&](std::size_t node) { return base.first[std::min(node, base.first.size() - 1)]; };
    std::vector<ArcId> first(more.first.size());
    for (std::size_t node = 0; node < first.size(); ++node) first[node] = base_begin(node) + more.first[node];
    const auto interleaved = [&]<class T>(Array<T> Adjacency::*column, std::size_t width) {
        std::vector<T> all;
        all.reserve(first.back() * width);
        const auto append = [&](const Adjacency& from, ArcId begin, ArcId end) {
            all.insert(all.end(), (from.*column).data() + begin * width, (from.*column).data() + end * width);
        };
        ArcId copied = 0;
        for (NodeId node = 0; node + 1 < first.size(); ++node) {
            if (more.begin(node) == more.end(node)) continue;
            append(base, copied, base_begin(node + 1));
            append(more, more.begin(node), more.end(node));
            copied = base_begin(node + 1);
        }
        append(base, copied, static_cast<ArcId>(base.head.size()));
        return all;
    };
    Adjacency both{base.dimensions,
                   {},
                   interleaved(&Adjacency::head, 1),
                   interleaved(&Adjacency::link, 1),
                   interleaved(&Adjacency::costs, base.dimensions)};
    both.first = std::move(first);
    return both;
}

}  // namespace

Adjacency outgoing_arcs(NodeId nodes, const LinkList& links, TaskPool& pool) {
    return group_by_node(nodes, links.tail, links.head, false, links, pool);
}

Network::Network(NodeId nodes, bool is_directed, std::uint32_t bottleneck_mask, const LinkList& links, TaskPool& pool)
    : node_count(nodes), directed(is_directed), bottlenecks(bottleneck_mask) {
    if (!directed) {
        backward = forward = group_by_node(nodes, links.tail, links.head, true, links, pool);
        return;
    }
    pool.for_each(2, [&](std::size_t reversed, std::size_t) {
        if (reversed == 0) forward = outgoing_arcs(nodes, links, pool);
        if (reversed == 1) backward = group_by_node(nodes, links.head, links.tail, false, links, pool);
    });
}

Network Network::with_links(NodeId nodes, const LinkList& links) const {
    Network larger(nodes, true, bottlenecks, links);
    larger.forward = merged(forward, larger.forward);
    larger.backward = merged(backward, larger.backward);
    return larger;
}

Network Network::reversed() const {
    Network other = *this;
    std::swap(other.forward, other.backward);
    return other;
}

LinkList Network::arcs() const {
    LinkList list{.dimensions = dimensions()};
    list.resize(arc_count());
    for (NodeId node = 0; node < node_count; ++node) {
        for (ArcId arc = forward.begin(node); arc < forward.end(node); ++arc) {
            list.set(arc, node, forward.head[arc], arc, forward.cost(arc));
        }
    }
    return list;
}

}  // namespace paretopath::inline graph
