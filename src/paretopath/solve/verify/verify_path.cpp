// Verifies one path: its route, its values and its limits.
#include <cmath>
#include <map>
#include <set>

#include "paretopath/base/text.h"
#include "paretopath/graph/products.h"
#include "paretopath/graph/rounding.h"
#include "paretopath/solve/verify/verify.h"

namespace paretopath::solve {
namespace {

constexpr long double kProductTolerance = 1e-8L;

// A cell that a path meets.
struct PathCell {
    Decimal read;            // before any rounding
    Decimal number;          // after --decimals; for a product, the factor
    bool may_round = false;  // --decimals was given
};

// The cells of a column that a path meets: on its links, and unless `links_only` on the nodes that it passes.
std::vector<PathCell> cells_along(const Model& model, const std::string& name, Kind kind, NodeId at,
                                  std::span<const LinkId> links, bool links_only = false) {
    const Graph& graph = model.graph;
    const Column* onward = graph.find_column(name);
    const Column* back = onward != nullptr && !onward->way_back.empty() ? graph.find_column(onward->way_back) : onward;
    const NodeColumn* at_nodes = links_only ? nullptr : model.requirements.node_column(name);
    const auto asked = [](const Column& column) { return column.asked_decimals != Column::kNotAsked; };
    const bool may_round = (onward != nullptr && asked(*onward)) || (at_nodes != nullptr && asked(at_nodes->column));
    std::vector<PathCell> cells;
    const auto take = [&](const Column& column, LinkId row) {
        require(column.values[row] >= 0, "a path uses a link without a valid value");
        cells.push_back(
            {column.exact(row), kind == Kind::prod ? product_factor(column, row) : column.number(row), may_round});
    };
    for (std::size_t i = 0; i < links.size(); ++i) {
        if (at_nodes != nullptr && i > 0 && at_nodes->rows[at] != kNone) take(at_nodes->column, at_nodes->rows[at]);
        if (onward != nullptr) take(graph.tail[links[i]] == at ? *onward : *back, links[i]);
        if (onward == nullptr && same_word(name, "hops")) cells.push_back({1, 1});
        at = graph.other_end(links[i], at);
    }
    return cells;
}

long double product_of(std::span<const PathCell> cells) {
    long double product = 1;
    for (const PathCell& cell : cells)
        product *= static_cast<long double>(cell.number.digits) * std::pow(10.0L, cell.number.exponent);
    return product;
}

// The sum or the bottleneck in units of the scale. Each cell is rounded here, from the number that was read.
Int128 scaled_value(std::span<const PathCell> cells, const Criterion& scale) {
    std::optional<Int128> value;
    for (const PathCell& cell : cells) {
        const Decimal& from = cell.number.decimals() > scale.decimals ? cell.read : cell.number;
        const std::int64_t units = from.scaled(scale.decimals).value_or(-1);
        const bool kept = std::is_eq(compare({units, -scale.decimals}, cell.read));
        require(kept || (scale.rounded && (cell.may_round || significant_digits(cell.read) > kDeliberateDigits)),
                "a path has a value that was rounded and must not be");
        value = !value                    ? units
                : scale.kind == Kind::sum ? *value + units
                : scale.kind == Kind::min ? std::min<Int128>(*value, units)
                                          : std::max<Int128>(*value, units);
    }
    return value.value_or(0);
}

bool within(std::span<const PathCell> cells, const Criterion& scale, const Decimal& bound) {
    const bool lower = scale.kind == Kind::min;
    const auto limit = bound.scaled(scale.decimals, scale.rounded ? Rounding::nearest
                                                    : lower       ? Rounding::up
                                                                  : Rounding::down);
    const Int128 value = scaled_value(cells, scale);
    return lower ? limit && value >= *limit : !limit || value <= *limit;
}

bool meets(const Model& model, const PathLimit& limit, NodeId source, std::span<const LinkId> links, bool links_only) {
    const std::vector<PathCell> cells = cells_along(model, limit.column, limit.kind, source, links, links_only);
    if (limit.kind == Kind::prod) {
        std::vector<Decimal> factors(cells.size());
        std::ranges::transform(cells, factors.begin(), &PathCell::number);
        return product_is_at_least(factors, limit.bound);
    }
    if (limit.kind == Kind::sum)
        return within(cells, model.criteria.at(model.dimension_of(limit.column, Kind::sum)), limit.bound);
    // Finding a bottleneck's scale takes a pass over the links. Only a value that breaks the limit as read needs it.
    const auto is_past = [&](const PathCell& cell) {
        const auto order = compare(cell.read, limit.bound);
        return limit.kind == Kind::min ? std::is_lt(order) : std::is_gt(order);
    };
    return std::ranges::none_of(cells, is_past) ||
           within(cells, bottleneck_scale(model.graph, model.requirements, limit.column, limit.kind, !links_only),
                  limit.bound);
}

void verify_chosen(const Model& model, std::span<const LinkId> links) {
    const Graph& graph = model.graph;
    const Requirements& wanted = model.requirements;
    for (const LinkId link : links)
        require(std::ranges::count(wanted.avoided_links, graph.position(link)) == 0, "a path uses an avoided link");
    for (const ColumnText& cell : wanted.except)
        require(std::ranges::none_of(links, CellMatcher(graph.column(cell.column), cell.text)),
                "a path uses a link that --except leaves out");
    std::map<const Column*, std::vector<LinkId>> unmatched;
    for (const ColumnText& cell : wanted.only) {
        const Column& column = graph.column(cell.column);
        std::erase_if(unmatched.try_emplace(&column, links.begin(), links.end()).first->second,
                      CellMatcher(column, cell.text));
    }
    for (const auto& entry : unmatched) require(entry.second.empty(), "a path uses a link that --only leaves out");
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
        at = graph.tail[link] == at ? graph.head[link] : graph.tail[link];
        require(seen.insert(at).second, "a path visits a node twice");
    }
    verify_chosen(model, path.links);
    require(at == path.target && (query.targets.empty() || std::ranges::count(query.targets, at) > 0),
            "a path does not end at its target");
    for (const NodeId node : model.requirements.avoided) require(!seen.contains(node), "a path visits an avoided node");
}

}  // namespace

double total_along(const Model& model, const std::string& column, NodeId source, std::span<const LinkId> links) {
    const std::vector<PathCell> cells = cells_along(model, column, Kind::sum, source, links);
    if (const std::uint32_t d = model.dimension_of(column, Kind::sum); d != kNone)
        return model.criteria[d].value(static_cast<Cost>(scaled_value(cells, model.criteria[d])));
    double total = 0;
    for (const PathCell& cell : cells) total += cell.number.approximate();
    return total;
}

void verify_path(const Model& model, const Query& query, const Path& path) {
    verify_route(model, query, path);
    const NodeId source = path.start(query);
    require(path.costs.size() == model.criteria.size(), "a path lacks values");
    for (std::size_t d = 0; d < model.criteria.size(); ++d) {
        const Criterion& criterion = model.criteria[d];
        const std::vector<PathCell> cells = cells_along(model, criterion.name, criterion.kind, source, path.links);
        bool right = path.costs[d] == 0;
        if (criterion.kind == Kind::prod) {
            const long double product = product_of(cells);
            right = std::abs(criterion.value(path.costs[d]) - product) <= kProductTolerance * product + 1e-300L;
        } else if (!cells.empty()) {
            right = criterion.value_text(path.costs[d]) ==
                    format_decimal(scaled_value(cells, criterion), criterion.decimals);
        }
        require(right, fmt::format("a path's {} is not the stated {}", quote(criterion.name),
                                   criterion.value_text(path.costs[d])));
    }
    if (path.links.empty()) return;
    for (const PathLimit& limit : model.requirements.path_limits_of(query))
        require(meets(model, limit, source, path.links, false), "a path breaks " + limit.text);
    for (const LinkLimit& limit : model.requirements.link_limits) {
        require(meets(model, {limit.column, limit.kind(), limit.bound, ""}, source, path.links, true),
                "a path uses a link that is left out");
    }
}

}  // namespace paretopath::solve
