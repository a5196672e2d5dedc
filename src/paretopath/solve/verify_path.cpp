// Verifies one path: its route, its values and its limits.
#include <cmath>
#include <set>

#include "paretopath/base/text.h"
#include "paretopath/solve/verify.h"

namespace paretopath::solve {
namespace {

constexpr long double kProductTolerance = 1e-8L;

// A path's value, as an integer with `decimals`, or for a product as it is.
struct Value {
    Int128 scaled = 0;
    int decimals = 0;
    long double product = 1;
    bool empty = true;  // of values
};

// The values that a path meets: on its links, and unless `links_only` on the nodes that it passes.
std::vector<Decimal> cells_along(const Model& model, const std::string& name, Kind kind, NodeId at,
                                 std::span<const LinkId> links, bool links_only) {
    const Graph& graph = model.graph;
    const Column* onward = graph.find_column(name);
    const Column* back = onward != nullptr && !onward->way_back.empty() ? graph.find_column(onward->way_back) : onward;
    const NodeColumn* at_nodes = links_only ? nullptr : model.requirements.node_column(name);
    std::vector<Decimal> cells;
    const auto take = [&](const Column& column, std::size_t row) {
        require(column.values[row] >= 0, "a path uses a link without a valid value");
        cells.emplace_back(column.values[row], kind == Kind::prod ? -product_decimals(column) : -column.decimals);
    };
    for (std::size_t i = 0; i < links.size(); ++i) {
        const auto* row = at_nodes != nullptr && i > 0 ? std::ranges::find(at_nodes->nodes, at) : nullptr;
        if (row != nullptr && row != at_nodes->nodes.end())
            take(at_nodes->column, static_cast<std::size_t>(row - at_nodes->nodes.begin()));
        if (onward != nullptr) take(graph.tail[links[i]] == at ? *onward : *back, links[i]);
        if (onward == nullptr && same_word(name, "hops")) cells.emplace_back(1, 0);
        at = graph.other_end(links[i], at);
    }
    return cells;
}

Value recompute(const Model& model, const std::string& name, Kind kind, NodeId source, std::span<const LinkId> links,
                bool links_only = false) {
    const std::vector<Decimal> cells = cells_along(model, name, kind, source, links, links_only);
    Value value{.empty = cells.empty()};
    for (const Decimal& cell : cells) value.decimals = std::max(value.decimals, -cell.exponent);
    if (const std::uint32_t d = model.dimension_of(name, kind); d != kNone) value.decimals = model.criteria[d].decimals;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const Int128 scaled = cells[i].scaled(value.decimals).value_or(0);
        if (kind == Kind::prod)
            value.product *= static_cast<long double>(cells[i].digits) * std::pow(10.0L, cells[i].exponent);
        value.scaled = kind == Kind::sum   ? value.scaled + scaled
                       : i == 0            ? scaled
                       : kind == Kind::min ? std::min(value.scaled, scaled)
                                           : std::max(value.scaled, scaled);
    }
    return value;
}

bool within(const Value& value, Kind kind, const Decimal& bound) {
    if (value.empty && kind != Kind::prod) return true;
    if (kind == Kind::prod) return value.product >= bound.approximate() * (1 - kProductTolerance);
    const auto scaled = bound.scaled(value.decimals, kind == Kind::min ? Rounding::up : Rounding::down);
    return kind == Kind::min ? scaled && value.scaled >= *scaled : !scaled || value.scaled <= *scaled;
}

void verify_chosen(const Model& model, LinkId link) {
    const Graph& graph = model.graph;
    const Requirements& wanted = model.requirements;
    require(std::ranges::count(wanted.avoided_links, graph.position(link)) == 0, "a path uses an avoided link");
    for (const ColumnText& cell : wanted.except)
        require(!CellMatcher(graph.column(cell.column), cell.text)(link),
                "a path uses a link that --except leaves out");
    for (const ColumnText& cell : wanted.only) {
        const auto allows = [&](const ColumnText& other) {
            return graph.same_column(other.column, cell.column) &&
                   CellMatcher(graph.column(other.column), other.text)(link);
        };
        require(std::ranges::any_of(wanted.only, allows), "a path uses a link that --only leaves out");
    }
}

void verify_route(const Model& model, const Query& query, const Path& path) {
    const Graph& graph = model.graph;
    NodeId at = path.start(query);
    require(at == query.source || std::ranges::count(query.other_sources, at) > 0, "a path does not start at a source");
    std::set<NodeId> seen{at};
    for (const LinkId link : path.links) {
        require(link < graph.link_count(), "a path names a link that does not exist");
        require((graph.tail[link] == at && (graph.ways_of(link) & kOnward) != 0) ||
                    (graph.head[link] == at && (graph.ways_of(link) & kBack) != 0),
                "a path's links do not connect");
        require(seen.size() == 1 || !std::ranges::binary_search(model.requirements.no_through, at),
                "a path passes a node that may only start or end it");
        verify_chosen(model, link);
        at = graph.tail[link] == at ? graph.head[link] : graph.tail[link];
        require(seen.insert(at).second, "a path visits a node twice");
    }
    require(at == path.target && (query.targets.empty() || std::ranges::count(query.targets, at) > 0),
            "a path does not end at its target");
    for (const NodeId node : model.requirements.avoided) require(!seen.contains(node), "a path visits an avoided node");
}

}  // namespace

double total_along(const Model& model, const std::string& column, NodeId source, std::span<const LinkId> links) {
    double total = 0;
    for (const Decimal& cell : cells_along(model, column, Kind::sum, source, links, false)) total += cell.approximate();
    return total;
}

void verify_path(const Model& model, const Query& query, const Path& path) {
    verify_route(model, query, path);
    const NodeId source = path.start(query);
    require(path.costs.size() == model.criteria.size(), "a path lacks values");
    for (std::size_t d = 0; d < model.criteria.size(); ++d) {
        const Criterion& criterion = model.criteria[d];
        const Value value = recompute(model, criterion.name, criterion.kind, source, path.links);
        const bool right = criterion.kind == Kind::prod ? std::abs(criterion.value(path.costs[d]) - value.product) <=
                                                              kProductTolerance * value.product + 1e-300L
                           : value.empty
                               ? path.costs[d] == 0
                               : criterion.value_text(path.costs[d]) == format_decimal(value.scaled, value.decimals);
        require(right, fmt::format("a path's {} is not the stated {}", quote(criterion.name),
                                   criterion.value_text(path.costs[d])));
    }
    if (path.links.empty()) return;
    std::vector<PathLimit> limits = model.requirements.path_limits;
    for (std::size_t i = 0; i < query.bounds.size(); ++i) {
        if (const auto limit = model.requirements.own_limit(query, i)) limits.push_back(*limit);
    }
    for (const PathLimit& limit : limits) {
        require(within(recompute(model, limit.column, limit.kind, source, path.links), limit.kind, limit.bound),
                "a path breaks " + limit.text);
    }
    for (const LinkLimit& limit : model.requirements.link_limits) {
        const Kind kind = limit.upper ? Kind::max : Kind::min;
        require(within(recompute(model, limit.column, kind, source, path.links, true), kind, limit.bound),
                "a path uses a link that is left out");
    }
}

}  // namespace paretopath::solve
