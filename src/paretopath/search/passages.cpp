#include "paretopath/search/passages.h"

#include <algorithm>
#include <array>
#include <map>

#include "paretopath/base/text.h"

namespace paretopath::inline search {
namespace {

template <class Predicate>
void close_where(std::vector<Ways>& ways, Ways closed, const Predicate& holds) {
    for (LinkId link = 0; link < ways.size(); ++link) {
        if (holds(link)) ways[link] &= static_cast<Ways>(~closed);
    }
}

// A column for the ways in which it counts.
struct Part {
    Column column;
    Ways ways;
};

// What stands on a closed way is never looked at, so it becomes a value that every kind takes.
Part part_of(Column column, Ways counts, const std::vector<Ways>& open) {
    const auto closed = [&](Ways ways) { return (ways & counts) == 0; };
    if (std::ranges::any_of(open, closed)) {
        std::vector<std::int64_t> values(column.values.begin(), column.values.end());
        for (LinkId link = 0; link < values.size(); ++link) values[link] = closed(open[link]) ? 1 : values[link];
        column.values = std::move(values);
    }
    column.require_numbers();
    return {std::move(column), counts};
}

// One for both ways, one for each, or none if only nodes have this column.
std::vector<Part> link_parts(const Graph& graph, const Requirements& wanted, std::string_view name,
                             const std::vector<Ways>& open) {
    if (wanted.node_column(name) != nullptr && graph.find_column(name) == nullptr && !same_word(name, "hops"))
        return {};
    const Column column = column_or_hops(graph, name);
    if (column.way_back.empty()) return {part_of(column, kBothWays, open)};
    return {part_of(column, kOnward, open), part_of(graph.column(column.way_back), kBack, open)};
}

// Whether a row's value is past the limit.
auto past(const Column& column, const LinkLimit& limit) {
    return [&, bound = limit.bound.scaled(column.decimals, limit.upper ? Rounding::down : Rounding::up)](LinkId row) {
        return limit.upper ? bound && column.values[row] > *bound : !bound || column.values[row] < *bound;
    };
}

struct Passages {
    enum Node : std::uint8_t { plain, valued, barred };

    std::vector<Ways> ways;
    std::vector<Node> nodes;  // empty if all are plain

    void mark(const Graph& graph, NodeId node, Node as) {
        nodes.resize(graph.nodes.count);
        nodes[node] = std::max(nodes[node], as);
    }
};

// A limit on a bottleneck needs no dimension: it closes the links and bars the nodes that break it.
Passages passages_for(const Graph& graph, const Requirements& wanted, const std::vector<Ways>& chosen) {
    Passages open{chosen, {}};
    const auto apply = [&](const LinkLimit& limit) {
        for (const Part& part : link_parts(graph, wanted, limit.column, chosen))
            close_where(open.ways, part.ways, past(part.column, limit));
    };
    std::ranges::for_each(wanted.link_limits, apply);
    for (const PathLimit& limit : wanted.path_limits) {
        if (!is_bottleneck(limit.kind)) continue;
        const LinkLimit on_each{limit.column, limit.kind == Kind::max, limit.bound};
        apply(on_each);
        const NodeColumn* at_nodes = wanted.node_column(limit.column);
        for (LinkId row = 0; at_nodes != nullptr && row < at_nodes->nodes.size(); ++row) {
            if (past(at_nodes->column, on_each)(row)) open.mark(graph, at_nodes->nodes[row], Passages::barred);
        }
    }
    if (!wanted.avoided.empty()) {
        const auto avoided = [&](NodeId node) { return std::ranges::binary_search(wanted.avoided, node); };
        close_where(open.ways, kBothWays,
                    [&](LinkId link) { return avoided(graph.tail[link]) || avoided(graph.head[link]); });
    }
    for (const NodeId node : wanted.no_through) open.mark(graph, node, Passages::barred);
    for (const NodeColumn& at_nodes : wanted.node_columns) {
        for (const NodeId node : at_nodes.nodes) open.mark(graph, node, Passages::valued);
    }
    return open;
}

// One column's costs.
class StepCosts {
public:
    StepCosts(const Graph& graph, const Requirements& wanted, const std::string& name, Kind kind,
              const std::vector<Ways>& chosen) {
        std::vector<Column> parts;
        for (Part& part : link_parts(graph, wanted, name, chosen)) parts.push_back(std::move(part.column));
        const std::size_t link_rows = parts.size() * graph.link_count();
        back_ = parts.size() == 2 ? graph.link_count() : 0;
        const NodeColumn* at_nodes = wanted.node_column(name);
        if (at_nodes != nullptr) parts.push_back(at_nodes->column);
        encoded_ = encode(parts, name, kind, std::size_t{graph.nodes.count - 1} * (at_nodes != nullptr ? 2 : 1));
        if (at_nodes == nullptr) return;
        at_node_.resize(graph.nodes.count);
        for (std::size_t row = 0; row < at_nodes->nodes.size(); ++row)
            at_node_[at_nodes->nodes[row]] = encoded_.costs[link_rows + row];
        if (link_rows == 0) encoded_.costs.assign(graph.link_count(), 0);
    }

    const Criterion& criterion() const { return encoded_.criterion; }
    Cost of_link(LinkId link, Ways way) const { return encoded_.costs[link + (way == kBack ? back_ : 0)]; }
    Cost with_node(Cost cost, NodeId node) const {
        if (at_node_.empty()) return cost;
        return criterion().bottleneck() ? std::max(cost, at_node_[node]) : cost + at_node_[node];
    }

private:
    Encoded encoded_;
    std::size_t back_ = 0;  // where the costs of the way back begin
    std::vector<Cost> at_node_;
};

}  // namespace

std::vector<Ways> chosen_ways(const Graph& graph, const Requirements& wanted) {
    std::vector<Ways> ways(graph.link_count());
    for (LinkId link = 0; link < ways.size(); ++link) ways[link] = graph.ways_of(link);
    if (!wanted.avoided_links.empty())
        close_where(ways, kBothWays, [&](LinkId link) {
            return std::ranges::binary_search(wanted.avoided_links, graph.position(link));
        });
    for (const auto& [column, text] : wanted.except)
        close_where(ways, kBothWays, CellMatcher(graph.column(column), text));
    std::map<const Column*, std::vector<CellMatcher>> kept;
    for (const auto& [column, text] : wanted.only) kept[&graph.column(column)].emplace_back(graph.column(column), text);
    for (const auto& entry : kept) {
        close_where(ways, kBothWays, [&](LinkId link) {
            return std::ranges::none_of(entry.second, [&](const CellMatcher& matches) { return matches(link); });
        });
    }
    const auto close_infinite = [&](const Column& column, Ways closed) {
        if (!column.text.empty()) close_where(ways, closed, [&](LinkId link) { return column.infinite(link); });
    };
    for (const auto& [name, kind] : wanted.measured()) {
        const Column* column = kind == Kind::sum ? graph.find_column(name) : nullptr;
        if (column == nullptr) continue;
        close_infinite(*column, column->way_back.empty() ? kBothWays : kOnward);
        if (!column->way_back.empty()) close_infinite(graph.column(column->way_back), kBack);
    }
    return ways;
}

Arcs make_arcs(const Graph& graph, const Requirements& wanted, std::span<const std::pair<std::string, Kind>> columns) {
    const std::vector<Ways> chosen = chosen_ways(graph, wanted);
    Arcs arcs;
    std::vector<StepCosts> costs;
    std::uint32_t bottlenecks = 0;
    for (const auto& [name, kind] : columns) {
        bottlenecks |= is_bottleneck(kind) ? 1U << costs.size() : 0;
        arcs.criteria.push_back(costs.emplace_back(graph, wanted, name, kind, chosen).criterion());
    }
    const Passages open = passages_for(graph, wanted, chosen);
    const bool directed = graph.directed || !open.nodes.empty();
    LinkList passing{static_cast<std::uint32_t>(costs.size())};
    LinkList departing = passing;
    passing.reserve(graph.link_count());
    std::array<Cost, kMaxDimensions> cost{};
    const auto add = [&](LinkId link, Ways way, NodeId from, NodeId to) {
        if ((open.ways[link] & way) == 0) return;
        for (std::size_t d = 0; d < costs.size(); ++d) cost[d] = costs[d].of_link(link, way);
        if (!open.nodes.empty() && open.nodes[from] != Passages::plain) {
            departing.add(from, to, link, cost.data());
            if (open.nodes[from] == Passages::barred) return;
            for (std::size_t d = 0; d < costs.size(); ++d) cost[d] = costs[d].with_node(cost[d], from);
        }
        passing.add(from, to, link, cost.data());
    };
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        add(link, kOnward, graph.tail[link], graph.head[link]);
        if (directed) add(link, kBack, graph.head[link], graph.tail[link]);
    }
    costs.clear();
    arcs.passing = Network(graph.nodes.count, directed, bottlenecks, passing);
    if (!open.nodes.empty()) arcs.departures = outgoing_arcs(graph.nodes.count, departing, TaskPool::one_thread());
    return arcs;
}

}  // namespace paretopath::inline search
