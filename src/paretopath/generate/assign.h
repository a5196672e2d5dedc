// Draws link values. A link's value depends on the seed, the column's name and the link's position in its file,
// and on nothing else.
#pragma once

#include "paretopath/base/random.h"
#include "paretopath/base/system/parallel_loop.h"
#include "paretopath/graph/graph.h"
#include "paretopath/graph_options.h"

namespace paretopath::generate {

inline constexpr std::string_view kRisksUsage =
    "--assign risks(LOAD,COUNT,MEAN) takes D1, D2 or D3, then up to a million risks, at least 2 * MEAN - 1";

// Adds the columns of an --assign recipe to the graph. Throws InputError for a recipe whose numbers do not go
// together.
void assign(Graph& graph, const Recipe& recipe, std::uint64_t seed);

// Sets a column to draw(random, link), in parallel.
template <class Draw>
void draw_column(Graph& graph, const std::string& name, int decimals, const Random& stream, const Draw& draw) {
    std::vector<std::int64_t> values(graph.link_count());
    parallel_loop(values.size(), [&](std::size_t begin, std::size_t end) {
        for (auto link = static_cast<LinkId>(begin); link < end; ++link) {
            Random random = stream.at(graph.position(link));
            values[link] = draw(random, link);
        }
    });
    graph.set_column({.name = name, .decimals = decimals, .values = std::move(values), .file = graph.file});
}

// Returns the directed graph in which each undirected link i has become the links 2i and 2i + 1.
Graph split_links(const Graph& graph);

}  // namespace paretopath::generate
