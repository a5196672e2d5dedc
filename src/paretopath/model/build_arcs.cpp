#include "paretopath/model/build_arcs.h"

#include <algorithm>
#include <array>
#include <map>

#include "paretopath/base/text.h"
#include "paretopath/graph/rounding.h"

namespace paretopath::inline model {
namespace {

template <class Predicate>
void close_where(std::vector<Ways>& ways, Ways closed, const Predicate& holds) {
    for (LinkId link = 0; link < ways.size(); ++link) {
        if (holds(link)) ways[link] &= static_cast<Ways>(~closed);
    }
}

// Checks that the column has a number for each link that is open in the direction `counts`, and blanks its other rows.
// The value of a closed way is never looked at, so it need not be valid and has no say in rounding.
Column on_open_ways(Column column, Ways counts, const std::vector<Ways>& open) {
    const auto closed = [&](Ways ways) { return (ways & counts) == 0; };
    if (std::ranges::none_of(open, closed)) {
        column.require_numbers();
        return column;
    }
    std::vector<std::int64_t> values(open.size(), Column::kNoNumber);
    for (LinkId link = 0; link < values.size(); ++link) {
        if (closed(open[link])) continue;
        column.require_number(link);
        values[link] = column.values[link];
    }
    column.values = std::move(values);
    return column;
}

// The columns that one name stands for: of the links, of their ways back, and of the nodes. Each may be absent.
// Their rows are counted one column after another.
struct ColumnParts {
    std::vector<Column> columns;
    const NodeColumn* at_nodes = nullptr;
    std::size_t first_back = 0, first_node = 0;  // rows; the first is 0 if both ways share a column

    ColumnParts(const Graph& graph, const Requirements& wanted, std::string_view name, const std::vector<Ways>& open,
                bool with_nodes)
        : at_nodes(with_nodes ? wanted.node_column(name) : nullptr) {
        if (wanted.node_column(name) == nullptr || graph.find_column(name) != nullptr || same_word(name, "hops")) {
            const Column column = column_or_hops(graph, name);
            columns.push_back(on_open_ways(column, column.way_back.empty() ? kBothWays : kOnward, open));
            if (!column.way_back.empty()) {
                columns.push_back(on_open_ways(graph.column(column.way_back), kBack, open));
                first_back = graph.link_count();
            }
        }
        first_node = columns.size() * graph.link_count();
        if (at_nodes != nullptr) columns.push_back(at_nodes->column);
    }
};

// The directions in which each link may be used, and whether passing each node is free, adds a value, or is barred.
struct Openness {
    enum NodeRule : std::uint8_t { plain, valued, barred };

    std::vector<Ways> ways;
    std::vector<NodeRule> nodes;  // empty if all are plain

    void mark(const Graph& graph, NodeId node, NodeRule as) {
        nodes.resize(graph.nodes.count);
        nodes[node] = std::max(nodes[node], as);
    }
};

// Closes the ways, and bars the nodes, whose value breaks a limit on a bottleneck.
void apply_limit(const Graph& graph, const ColumnParts& parts, std::string_view name, Kind kind, const Decimal& bound,
                 Openness& open) {
    const Encoded scaled = scale_values(parts.columns, name, kind, 1);
    const auto limit = scaled.criterion.scaled_limit(bound);
    const auto past = [&](std::size_t row) {
        const auto value = static_cast<std::int64_t>(scaled.costs[row]);
        return kind == Kind::max ? limit && value > *limit : !limit || value < *limit;
    };
    if (parts.first_node > 0) close_where(open.ways, parts.first_back > 0 ? kOnward : kBothWays, past);
    if (parts.first_back > 0) close_where(open.ways, kBack, [&](LinkId link) { return past(parts.first_back + link); });
    for (std::size_t row = parts.first_node; row < scaled.costs.size(); ++row) {
        if (past(row)) open.mark(graph, parts.at_nodes->nodes[row - parts.first_node], Openness::barred);
    }
}

// Applies all requirements that leave out links or nodes. A limit on a bottleneck is one of them, and so needs no
// dimension.
Openness openness_for(const Graph& graph, const Requirements& wanted, const std::vector<Ways>& chosen) {
    Openness open{chosen, {}};
    for (const LinkLimit& limit : wanted.link_limits) {
        apply_limit(graph, ColumnParts(graph, wanted, limit.column, chosen, false), limit.column, limit.kind(),
                    limit.bound, open);
    }
    for (const PathLimit& limit : wanted.path_limits) {
        if (!is_bottleneck(limit.kind)) continue;
        apply_limit(graph, ColumnParts(graph, wanted, limit.column, chosen, true), limit.column, limit.kind,
                    limit.bound, open);
    }
    if (!wanted.avoided.empty()) {
        const auto avoided = [&](NodeId node) { return std::ranges::binary_search(wanted.avoided, node); };
        close_where(open.ways, kBothWays,
                    [&](LinkId link) { return avoided(graph.tail[link]) || avoided(graph.head[link]); });
    }
    for (const NodeId node : wanted.no_through) open.mark(graph, node, Openness::barred);
    for (const NodeColumn& at_nodes : wanted.node_columns) {
        for (const NodeId node : at_nodes.nodes) open.mark(graph, node, Openness::valued);
    }
    return open;
}

// The costs in one column, of each direction of each link and of each node.
class ArcCosts {
public:
    ArcCosts(const Graph& graph, const Requirements& wanted, const std::string& name, Kind kind,
             const std::vector<Ways>& chosen) {
        const ColumnParts parts(graph, wanted, name, chosen, true);
        back_ = parts.first_back;
        const NodeColumn* at_nodes = parts.at_nodes;
        const std::size_t steps = std::size_t{graph.nodes.count - 1} * (at_nodes != nullptr ? 2 : 1);
        encoded_ = encode(parts.columns, name, kind, steps);
        if (at_nodes == nullptr) return;
        at_node_.resize(graph.nodes.count);
        for (std::size_t row = 0; row < at_nodes->nodes.size(); ++row)
            at_node_[at_nodes->nodes[row]] = encoded_.costs[parts.first_node + row];
        if (parts.first_node == 0) encoded_.costs.assign(graph.link_count(), 0);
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

Criterion bottleneck_scale(const Graph& graph, const Requirements& wanted, std::string_view name, Kind kind,
                           bool with_nodes) {
    const ColumnParts parts(graph, wanted, name, chosen_ways(graph, wanted), with_nodes);
    return scale_values(parts.columns, name, kind, 1).criterion;
}

Arcs build_arcs(const Graph& graph, const Requirements& wanted, const std::vector<Ways>& chosen,
                std::span<const std::pair<std::string, Kind>> columns) {
    Arcs arcs;
    std::vector<ArcCosts> costs;
    std::uint32_t bottlenecks = 0;
    for (const auto& [name, kind] : columns) {
        bottlenecks |= is_bottleneck(kind) ? 1U << costs.size() : 0;
        costs.emplace_back(graph, wanted, name, kind, chosen);
        arcs.criteria.push_back(costs.back().criterion());
    }
    const Openness open = openness_for(graph, wanted, chosen);
    const bool directed = graph.directed || !open.nodes.empty();
    LinkList network{static_cast<std::uint32_t>(costs.size())};
    LinkList of_sources = network;
    network.reserve(graph.link_count());
    std::array<Cost, kMaxDimensions> cost{};
    const auto add = [&](LinkId link, Ways way, NodeId from, NodeId to) {
        if ((open.ways[link] & way) == 0) return;
        for (std::size_t d = 0; d < costs.size(); ++d) cost[d] = costs[d].of_link(link, way);
        if (!open.nodes.empty() && open.nodes[from] != Openness::plain) {
            of_sources.add(from, to, link, cost.data());
            if (open.nodes[from] == Openness::barred) return;
            for (std::size_t d = 0; d < costs.size(); ++d) cost[d] = costs[d].with_node(cost[d], from);
        }
        network.add(from, to, link, cost.data());
    };
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        add(link, kOnward, graph.tail[link], graph.head[link]);
        if (directed) add(link, kBack, graph.head[link], graph.tail[link]);
    }
    costs.clear();
    arcs.network = Network(graph.nodes.count, directed, bottlenecks, network);
    if (!open.nodes.empty()) arcs.source_arcs = outgoing_arcs(graph.nodes.count, of_sources, TaskPool::one_thread());
    return arcs;
}

}  // namespace paretopath::inline model
