// The small families that the shortest-path literature measures on.
#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>

#include "paretopath/base/error.h"
#include "paretopath/generate/models.h"

namespace paretopath::generate {
namespace {

// The node count, and the links that each adds.
std::pair<NodeId, std::uint32_t> size_of(const std::string& model, const GeneratorOptions& options) {
    const std::uint64_t nodes = required(options.nodes, "--nodes");
    const std::uint64_t links = links_per_node(model, options);
    require_room(static_cast<double>(nodes), static_cast<double>(nodes * links));
    return {nodes, links};
}

}  // namespace

Graph generate_grid(const GeneratorOptions& options) {
    Draft draft{.nodes = size_of("grid", options).first};
    const NodeId width =
        at_most(options.width.value_or(static_cast<NodeId>(std::ceil(std::sqrt(draft.nodes)))), draft.nodes, "--width");
    for (NodeId node = 0; node < draft.nodes; ++node) {
        const NodeId row = node / width;
        draft.x.push_back(node % width);
        draft.y.push_back(row);
        if ((node + 1) % width != 0 && node + 1 < draft.nodes) draft.link(node, node + 1);
        if (node + width < draft.nodes) draft.link(node, node + width);
    }
    return draft.finish();
}

// After Skriver and Andersen (2000): a random Hamiltonian cycle, then arcs within a window of node numbers.
Graph generate_netmaker(const GeneratorOptions& options) {
    const auto [nodes, arcs] = size_of("netmaker", options);
    const std::uint32_t window = std::min(options.locality, nodes - 1);
    Random random(options.seed, "netmaker");
    std::vector<NodeId> next(nodes);
    std::iota(next.begin(), next.end(), 0);
    for (NodeId i = nodes - 1; i > 0; --i) std::swap(next[i], next[random.below(i)]);  // Sattolo: one cycle
    Draft draft{.nodes = nodes, .directed = true};
    for (NodeId node = 0; node < nodes; ++node) {
        draft.link(node, next[node]);
        const NodeId first = std::min(node - std::min(node, window / 2), nodes - 1 - window);
        for (const std::uint32_t offset :
             random.distinct(std::min(window, static_cast<std::uint32_t>(random.below(2 * arcs - 1))), window)) {
            draft.link(node, first + offset + (first + offset >= node ? 1 : 0));
        }
    }
    return draft.finish();
}

Graph generate_geometric(const GeneratorOptions& options) {
    constexpr double kSide = 1000;
    const auto [nodes, links] = size_of("geometric", options);
    const double radius = kSide * std::sqrt(2.0 * links / (std::numbers::pi * nodes));
    const auto cells = std::max<std::size_t>(1, static_cast<std::size_t>(kSide / radius));
    const auto cell = [&](double coordinate) {
        return std::min(cells - 1, static_cast<std::size_t>(coordinate / kSide * static_cast<double>(cells)));
    };
    // Numbering the nodes cell by cell makes each row of cells one run of them.
    Random random(options.seed, "geometric");
    std::vector<std::tuple<std::size_t, double, double>> points(nodes);
    std::vector<NodeId> first(cells * cells + 1);
    for (auto& [index, x, y] : points) {
        x = random.uniform(0, kSide);
        y = random.uniform(0, kSide);
        index = cell(y) * cells + cell(x);
        ++first[index + 1];
    }
    std::partial_sum(first.begin(), first.end(), first.begin());
    std::ranges::sort(points);
    Draft draft{.nodes = nodes};
    for (const auto& [index, x, y] : points) {
        draft.x.push_back(x);
        draft.y.push_back(y);
    }
    for (NodeId node = 0; node < nodes; ++node) {
        const std::size_t column = cell(draft.x[node]);
        for (std::size_t row = cell(draft.y[node]); row < std::min(cell(draft.y[node]) + 2, cells); ++row) {
            const NodeId end = first[row * cells + std::min(column + 2, cells)];
            for (NodeId other = std::max(node + 1, first[row * cells + std::max<std::size_t>(column, 1) - 1]);
                 other < end; ++other) {
                if (draft.distance(node, other) <= radius) draft.link(node, other);
            }
        }
    }
    return draft.finish();
}

// Chakrabarti, Zhan and Faloutsos (2004). Parallel links and self-loops stay, as in Graph500.
Graph generate_rmat(const GeneratorOptions& options) {
    const auto size = size_of("rmat", options);
    const NodeId nodes = size.first;
    const std::size_t links = std::size_t{nodes} * size.second;
    Draft draft{.nodes = nodes, .tail = std::vector<NodeId>(links), .head = std::vector<NodeId>(links)};
    const Random stream(options.seed, "rmat");
    const auto draw_link = [&](std::size_t link) {
        Random random = stream.at(link);
        NodeId row = nodes;
        NodeId column = nodes;
        while (row >= nodes || column >= nodes) {
            row = column = 0;
            for (auto level = static_cast<int>(std::bit_width(nodes - 1)); level > 0; --level) {
                const std::uint64_t percent = random.below(100);  // 57, 19, 19 and 5 for the quadrants
                row = 2 * row + (percent >= 76 ? 1 : 0);
                column = 2 * column + ((percent >= 57 && percent < 76) || percent >= 95 ? 1 : 0);
            }
        }
        draft.tail[link] = row;
        draft.head[link] = column;
    };
    parallel_loop(links, [&](std::size_t begin, std::size_t end) {
        for (std::size_t link = begin; link < end; ++link) draw_link(link);
    });
    return draft.finish();
}

// After Hansen (1980): stage i offers (2^i, 0) or (0, 2^i), so no path dominates another.
Graph generate_doubling(const GeneratorOptions& options) {
    const NodeId stages = required(options.stages, "--stages");
    Draft draft{.nodes = stages + 1, .directed = true};
    for (NodeId link = 0; link < 2 * stages; ++link) draft.link(link / 2, link / 2 + 1);
    Graph graph = draft.finish();
    for (LinkId side = 0; side < 2; ++side) {
        draw_column(graph, side == 0 ? "c1" : "c2", 0, Random(0, ""),
                    [&](Random&, LinkId link) { return link % 2 == side ? std::int64_t{1} << link / 2 : 0; });
    }
    return graph;
}

}  // namespace paretopath::generate
