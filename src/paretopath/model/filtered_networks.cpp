#include "paretopath/model/filtered_networks.h"

#include <algorithm>

#include "kernels/support/memory.h"

namespace paretopath::inline model {
namespace {

// Copies the arcs for which keeps(tail, arc) holds. Each arc is written, and overwritten unless it is kept: a branch
// on that would be mispredicted.
template <class Keeps>
Adjacency kept_arcs(const Adjacency& arcs, const Keeps& keeps) {
    const std::size_t width = arcs.dimensions;
    auto first = kernels::vector_on_huge_pages<ArcId>(arcs.first.size());
    auto head = kernels::vector_on_huge_pages<NodeId>(arcs.head.size());
    auto link = kernels::vector_on_huge_pages<LinkId>(arcs.head.size());
    auto costs = kernels::vector_on_huge_pages<Cost>(arcs.costs.size());
    ArcId kept = 0;
    for (NodeId node = 0; node + 1 < first.size(); ++node) {
        for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
            head[kept] = arcs.head[arc];
            link[kept] = arcs.link[arc];
            for (std::size_t d = 0; d < width; ++d) costs[kept * width + d] = arcs.cost(arc)[d];
            kept += keeps(node, arc) ? 1 : 0;
        }
        first[node + 1] = kept;
    }
    head.resize(kept);
    link.resize(kept);
    costs.resize(kept * width);
    return {arcs.dimensions, std::move(first), std::move(head), std::move(link), std::move(costs)};
}

Network filtered_network(const Model& model, const ArcFilter& filter) {
    const Network& whole = model.network;
    const Network& bottleneck_filters = model.bottleneck_filters.network;
    Network part = whole;
    part.forward = kept_arcs(whole.forward, [&](NodeId node, ArcId arc) {
        return node != filter.source && filter.admits(bottleneck_filters.forward, arc);
    });
    part.backward = !whole.directed ? part.forward : kept_arcs(whole.backward, [&](NodeId, ArcId arc) {
        return whole.backward.head[arc] != filter.source && filter.admits(bottleneck_filters.backward, arc);
    });
    if (filter.source == kNone) return part;
    const Adjacency& source_arcs = model.source_arcs;
    LinkList first_arcs{whole.dimensions()};
    for (ArcId arc = source_arcs.begin(filter.source); arc < source_arcs.end(filter.source); ++arc) {
        if (filter.admits(model.bottleneck_filters.source_arcs, arc))
            first_arcs.add(filter.source, source_arcs.head[arc], source_arcs.link[arc], source_arcs.cost(arc));
    }
    part = part.with_links(whole.node_count, first_arcs);
    part.shape = whole.shape;
    return part;
}

}  // namespace

FilteredNetwork network_for(const Model& model, const ArcFilter& filter) {
    return *model.filtered_networks->get(filter, bytes_of(model.network), [&] {
        return std::make_shared<FilteredNetwork>(FilteredNetwork{filtered_network(model, filter)});
    });
}

std::shared_ptr<NetworkCache> make_network_cache() { return std::make_shared<NetworkCache>(); }

}  // namespace paretopath::inline model
