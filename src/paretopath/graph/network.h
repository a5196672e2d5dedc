// What the searches run on: forward and reverse adjacency arrays with each arc's costs beside it.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "kernels/backward_search/forward_star.h"
#include "paretopath/graph/criterion.h"
#include "paretopath/graph/shape.h"
#include "paretopath/tasks/task_pool.h"

namespace paretopath::inline graph {

using ArcId = std::uint32_t;
// One cost for each dimension of a network.
using Costs = std::vector<Cost>;

// The arcs that leave each node, as a forward star (compressed sparse rows).
struct Adjacency {
    std::uint32_t dimensions = 0;
    Array<ArcId> first;  // the arcs of node v are first[v] up to first[v + 1]
    Array<NodeId> head;
    Array<LinkId> link;
    Array<Cost> costs;  // arc by arc

    ArcId begin(NodeId node) const { return first[node]; }
    ArcId end(NodeId node) const { return first[node + 1]; }
    const Cost* cost(ArcId arc) const { return costs.data() + std::size_t{arc} * dimensions; }
    // The same arcs, as the kernels take them.
    kernels::ForwardStar arrays() const { return {first.data(), head.data(), costs.data(), dimensions}; }
    // Finds the arc of a link that leaves `tail`, by binary search. A node's arcs must be in the order of their links,
    // as they are in a model.
    ArcId arc_of(NodeId tail, LinkId id) const {
        return static_cast<ArcId>(std::lower_bound(link.data() + begin(tail), link.data() + end(tail), id) -
                                  link.data());
    }
};

// The links that a network is made of.
struct LinkList {
    std::uint32_t dimensions = 0;
    std::vector<NodeId> tail, head;
    std::vector<LinkId> id;
    std::vector<Cost> costs;

    void reserve(std::size_t links) {
        for (auto* column : {&tail, &head, &id}) column->reserve(links);
        costs.reserve(links * dimensions);
    }
    void resize(std::size_t links) {
        for (auto* column : {&tail, &head, &id}) column->resize(links);
        costs.resize(links * dimensions);
    }
    void set(std::size_t i, NodeId from, NodeId to, LinkId link, const Cost* cost) {
        tail[i] = from;
        head[i] = to;
        id[i] = link;
        for (std::size_t d = 0; d < dimensions; ++d) costs[i * dimensions + d] = cost[d];
    }
    void add(NodeId from, NodeId to, LinkId link, const Cost* cost) {
        tail.push_back(from);
        head.push_back(to);
        id.push_back(link);
        costs.insert(costs.end(), cost, cost + dimensions);
    }
};

// Builds only the forward arcs of a directed network.
Adjacency outgoing_arcs(NodeId nodes, const LinkList& links, TaskPool& pool);

// A graph's arcs in both directions, each with a cost in every dimension. Copies share their arrays.
struct Network {
    NodeId node_count = 0;
    bool directed = true;
    std::uint32_t bottlenecks = 0;    // bit d is set if dimension d combines by max
    Adjacency forward, backward;      // the same arrays if undirected
    Shape shape = Shape::spread_out;  // unless it has been measured

    Network() = default;
    // Builds the arcs of these links, one each way unless `is_directed`. Self-loops are left out, since no simple path
    // has one.
    Network(NodeId nodes, bool is_directed, std::uint32_t bottleneck_mask, const LinkList& links,
            TaskPool& pool = TaskPool::one_thread());

    std::uint32_t dimensions() const { return forward.dimensions; }
    std::size_t arc_count() const { return forward.head.size(); }
    bool is_bottleneck(std::uint32_t dimension) const { return (bottlenecks >> dimension & 1) != 0; }
    std::uint32_t sums() const { return ~bottlenecks & (~0U >> (32 - dimensions())); }  // a bit for each sum
    // The bits of sums() for the first `count` dimensions, such as the criteria.
    std::uint32_t sums_among(std::uint32_t count) const { return sums() & ((1U << count) - 1); }
    // Number i of `count` arcs that are spread evenly over a network that has some.
    ArcId sample_arc(std::size_t i, std::size_t count) const { return static_cast<ArcId>(i * arc_count() / count); }
    // The cost of one path after another in a dimension: the maximum for a bottleneck, and otherwise the sum.
    Cost combine(std::uint32_t dimension, Cost a, Cost b) const {
        return is_bottleneck(dimension) ? std::max(a, b) : a + b;
    }
    // Combines an arc's costs into a path's costs, in every dimension.
    void extend(Cost* path, const Cost* arc) const {
        for (std::uint32_t d = 0; d < dimensions(); ++d) path[d] = combine(d, path[d], arc[d]);
    }
    // A directed network with these links added, and perhaps further nodes. Much faster than building it anew.
    Network with_links(NodeId nodes, const LinkList& links) const;
    Network reversed() const;
    // Lists every arc as a directed link whose id is the arc's.
    LinkList arcs() const;
};

template <class Archive>
void transfer(Archive& archive, Adjacency& a) {
    archive(a.dimensions, a.first, a.head, a.link, a.costs);
}

template <class Archive>
void transfer(Archive& archive, Network& n) {
    archive(n.node_count, n.directed, n.bottlenecks, n.shape, n.forward);
    if (n.directed) {
        archive(n.backward);
    } else if (n.backward.first.empty()) {
        n.backward = n.forward;
    }
}

}  // namespace paretopath::inline graph
