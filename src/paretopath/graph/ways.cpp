#include "paretopath/graph/ways.h"

#include <algorithm>

#include "paretopath/base/error.h"
#include "paretopath/graph/components.h"

namespace paretopath::inline graph {
namespace {

void take_values_of_the_way_back(Graph& graph, const std::vector<bool>& goes_back) {
    for (Column& column : graph.columns) {
        if (column.way_back.empty()) continue;
        column = column.with_cells_of(graph.column(column.way_back), goes_back);
        column.way_back.clear();
    }
}

}  // namespace

void set_ways(Graph& graph, std::vector<Ways> ways) {
    const auto all = [&](Ways wanted) {
        return !has_values_for_the_way_back(graph) && std::ranges::all_of(ways, [&](Ways w) { return w == wanted; });
    };
    graph.directed = !all(kBothWays);
    graph.ways = !graph.directed || all(kOnward) ? Array<Ways>{} : std::move(ways);
}

void make_directed(Graph& graph) {
    graph.directed = true;
    if (graph.ways.empty()) return;
    const Ways needed = has_values_for_the_way_back(graph) ? kOnward : kBothWays;
    std::vector<Ways> ways;
    for (const Ways open : graph.ways) ways.push_back((open & needed) != 0 ? kOnward : kClosed);
    for (Column& column : graph.columns) column.way_back.clear();
    set_ways(graph, std::move(ways));
}

void make_undirected(Graph& graph) {
    graph.directed = false;
    if (graph.ways.empty()) return;
    std::vector<Ways> ways;
    std::vector<bool> goes_back;
    for (const Ways open : graph.ways) {
        ways.push_back(open == kClosed ? kClosed : kBothWays);
        goes_back.push_back(open == kBack);
    }
    take_values_of_the_way_back(graph, goes_back);
    set_ways(graph, std::move(ways));
}

bool has_values_for_the_way_back(const Graph& graph) {
    return std::ranges::any_of(graph.columns, [](const Column& column) { return !column.way_back.empty(); });
}

std::size_t count_links(const Graph& graph, Ways ways) {
    if (graph.ways.empty()) return graph.ways_of(0) == ways ? graph.link_count() : 0;
    return static_cast<std::size_t>(std::ranges::count(graph.ways, ways));
}

Graph as_arcs(const Graph& graph) {
    if (graph.link_count() > kMaxLinks / 2) fail("{}: an arc each way would be more than {}", graph.file, kMaxLinks);
    std::vector<LinkId> links;
    std::vector<LinkId> positions;
    std::vector<NodeId> tail;
    std::vector<NodeId> head;
    std::vector<bool> goes_back;
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        for (const bool back : {false, true}) {
            if ((graph.ways_of(link) & (back ? kBack : kOnward)) == 0) continue;
            links.push_back(link);
            positions.push_back(2 * graph.position(link) + (back ? 1 : 0));
            tail.push_back((back ? graph.head : graph.tail)[link]);
            head.push_back((back ? graph.tail : graph.head)[link]);
            goes_back.push_back(back);
        }
    }
    Graph arcs = keep_links(graph, links);
    take_values_of_the_way_back(arcs, goes_back);
    for (const Column& paired : graph.columns) {
        if (!paired.way_back.empty())
            std::erase_if(arcs.columns, [&](const Column& column) { return column.name == paired.way_back; });
    }
    const bool gapless = graph.positions.empty() && links.size() == 2 * std::size_t{graph.link_count()};
    arcs.directed = true;
    arcs.ways = {};
    arcs.tail = std::move(tail);
    arcs.head = std::move(head);
    arcs.positions = gapless ? Array<LinkId>{} : std::move(positions);
    return arcs;
}

}  // namespace paretopath::inline graph
