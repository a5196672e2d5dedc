// Random graphs for the one-to-all search, and their Pareto sets by two methods that share nothing with it.
#pragma once

#include <deque>
#include <numeric>
#include <random>
#include <set>

#include "kernels/one_to_all/search.h"

namespace paretopath::kernels::one_to_all {

using Vector = std::vector<Cost>;
using Sets = std::vector<std::multiset<Vector>>;  // by node, in the criteria alone

struct Instance {
    struct Arc {
        NodeId tail, head;
        Vector costs;
    };

    GraphOutline outline;
    std::vector<Arc> arcs;  // an arc's index is its link
    Task task;

    // Every owner contributes some of the arcs, a few at a time.
    GraphShare share(Owners& owners, std::optional<std::uint64_t> hub_arcs = {}) const {
        std::vector<std::size_t> next(owners.per_rank());
        std::iota(next.begin(), next.end(), owners.first());
        const auto source = [&](std::size_t owner, ArcBatch& batch) {
            for (; next[owner] < arcs.size() && batch.tails.size() < 50; next[owner] += owners.count()) {
                const Arc& arc = arcs[next[owner]];
                batch.tails.push_back(arc.tail);
                batch.heads.push_back(arc.head);
                batch.links.push_back(static_cast<std::uint32_t>(next[owner]));
                batch.costs.insert(batch.costs.end(), arc.costs.begin(), arc.costs.end());
            }
            return next[owner] < arcs.size();
        };
        return {owners, outline, source, hub_arcs};
    }

    Vector extended(Vector path, const Arc& arc) const {
        for (std::size_t d = 0; d < path.size(); ++d)
            path[d] = outline.is_bottleneck(d) ? std::max(path[d], arc.costs[d]) : path[d] + arc.costs[d];
        return path;
    }

    static bool covers(const Vector& a, const Vector& b) {
        return std::equal(a.begin(), a.end(), b.begin(), std::less_equal{});
    }
    bool meets_limits(const Vector& path) const { return task.limits.empty() || covers(path, task.limits); }

    // The vectors of each node that no other dominates in the criteria.
    Sets fronts_of(const std::vector<std::set<Vector>>& paths) const {
        Sets fronts(outline.nodes);
        for (NodeId node = 0; node < outline.nodes; ++node) {
            for (Vector path : paths[node]) {
                path.resize(task.objectives);
                const auto covers_it = [&](const Vector& earlier) { return covers(earlier, path); };
                if (std::ranges::none_of(fronts[node], covers_it)) fronts[node].insert(path);
            }
        }
        return fronts;
    }

    // Tries every simple path.
    Sets by_enumeration() const {
        std::vector<std::set<Vector>> paths(outline.nodes);
        std::vector<bool> is_on_path(outline.nodes);
        const std::function<void(NodeId, const Vector&)> go = [&](NodeId node, const Vector& path) {
            if (is_on_path[node] || !meets_limits(path)) return;
            paths[node].insert(path);
            is_on_path[node] = true;
            for (const Arc& arc : arcs) {
                if (arc.tail == node) go(arc.head, extended(path, arc));
            }
            is_on_path[node] = false;
        };
        for (const NodeId source : task.sources) go(source, Vector(outline.dimensions));
        return fronts_of(paths);
    }

    // Martins' algorithm, with an ordered set for a queue and lists for sets.
    Sets by_label_setting() const {
        std::vector<std::vector<const Arc*>> leaving(outline.nodes);
        for (const Arc& arc : arcs) leaving[arc.tail].push_back(&arc);
        std::vector<std::set<Vector>> paths(outline.nodes);
        std::set<std::pair<Vector, NodeId>> open;
        for (const NodeId source : task.sources) open.emplace(Vector(outline.dimensions), source);
        while (!open.empty()) {
            const std::pair<Vector, NodeId> label = std::move(open.extract(open.begin()).value());
            const auto covers_it = [&](const Vector& closed) { return covers(closed, label.first); };
            if (!meets_limits(label.first) || std::ranges::any_of(paths[label.second], covers_it)) continue;
            paths[label.second].insert(label.first);
            for (const Arc* arc : leaving[label.second]) open.emplace(extended(label.first, *arc), arc->head);
        }
        return fronts_of(paths);
    }
};

struct CostRange {
    Cost least, most;
};

// Joins each node to so many earlier ones, of which the first few are the likeliest. Some links are loops or parallel.
inline Instance random_graph(std::mt19937_64& random, NodeId nodes, std::size_t links_per_node,
                             const std::vector<CostRange>& ranges, bool is_directed = false) {
    const auto dimensions = static_cast<std::uint32_t>(ranges.size());
    Instance instance{.outline = {.nodes = nodes, .dimensions = dimensions, .with_links = true},
                      .task = {.sources = {static_cast<NodeId>(random() % nodes)}, .objectives = dimensions}};
    const auto draw_costs = [&] {
        Vector costs;
        for (const auto [least, most] : ranges) costs.push_back(least + random() % (most - least + 1));
        return costs;
    };
    for (NodeId node = 0; node < nodes; ++node) {
        for (std::size_t link = 0; link < links_per_node; ++link) {
            const NodeId latest = random() % (node + 1);
            const NodeId other = random() % 2 == 0 ? latest : random() % (latest + 1);
            const Vector costs = draw_costs();
            instance.arcs.push_back({node, other, costs});
            if (!is_directed || random() % 4 != 0)
                instance.arcs.push_back({other, node, is_directed ? draw_costs() : costs});
        }
    }
    return instance;
}

// Any kinds of criteria, with costs from none to wide; perhaps with limits, further sources and a forced bucket width.
inline Instance random_instance(std::mt19937_64& random, NodeId nodes, std::size_t dimensions) {
    constexpr std::array<CostRange, 8> kRanges{
        {{0, 0}, {0, 2}, {1, 1}, {1, 10}, {0, 40}, {1, 3000}, {1, 200'000'000}, {1'000'000'000, 100'000'000'000}}};
    const std::size_t widest = 4 + random() % 5;
    std::vector<CostRange> ranges(dimensions);
    for (CostRange& range : ranges) range = kRanges[random() % widest];
    const bool is_directed = random() % 2 == 0;
    Instance instance = random_graph(random, nodes, 2, ranges, is_directed);
    for (std::size_t d = 0; d < dimensions; ++d) instance.outline.bottlenecks |= (random() % 3 == 0 ? 1U : 0U) << d;
    Task& task = instance.task;
    if (random() % 3 == 0) {
        task.objectives = 1 + random() % dimensions;
        for (std::size_t d = 0; d < dimensions; ++d) {
            const Cost most = ranges[d].most * (instance.outline.is_bottleneck(d) ? 1 : 4);
            task.limits.push_back(random() % 2 == 0 ? kInfinite : most - random() % (most / 2 + 1));
        }
    }
    while (random() % 5 == 0) task.sources.push_back(random() % nodes);
    if (random() % 3 == 0) task.bucket_bits = random() % 2 == 0 ? random() % 6 : random() % 40;
    return instance;
}

}  // namespace paretopath::kernels::one_to_all
