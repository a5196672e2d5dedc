#include "paretopath/search/model.h"

#include <algorithm>
#include <optional>
#include <variant>

#include "paretopath/base/error.h"
#include "paretopath/base/hash.h"
#include "paretopath/base/text.h"
#include "paretopath/graph/node_finder.h"
#include "paretopath/search/least_cost.h"

namespace paretopath::inline search {
namespace {

// A column's own name wins over reading a colon in it as a kind.
Measure as_in_graph(const Graph& graph, const Measure& measure) {
    if (!measure.kind) {
        if (contains(measure.column, ":") && graph.find_column(measure.column) == nullptr)
            fail("criterion {}: the kind must be sum, min, max or prod", quote(measure.column));
        return measure;
    }
    for (const Column& column : graph.columns) {
        const std::string_view name = without_unit(column.name);
        const Measure read = parse_measure(name);
        if (read.kind == measure.kind && same_word(read.column, measure.column)) return std::string(name);
    }
    return measure;
}

PathLimit path_limit(const Graph& graph, const Requirements& wanted, bool upper, const Limit& limit) {
    const auto [name, stated] = as_in_graph(graph, limit.measure);
    const std::string_view side = upper ? "max" : "min";
    numeric_column(graph, name);
    Kind kind = stated.value_or(default_kind(name));
    for (const auto& [criterion, its_kind] : wanted.criteria)
        kind = !stated && same_word(criterion, name) ? its_kind : kind;
    const std::string typed = fmt::format("--{} {}{}{}={}", side, printable(name), stated ? ":" : "",
                                          stated ? kind_name(*stated) : "", limit.bound.text());
    if (upper == (kind == Kind::min || kind == Kind::prod)) {
        fail(
            "{}: {} combines by {}, so {} is better and only --{} can limit it (another kind goes after a colon; "
            "--link-{} limits each link)",
            typed, quote(name), kind_name(kind), upper ? "higher" : "lower", upper ? "min" : "max", side);
    }
    return {name, kind, limit.bound, typed};
}

// A floor for each link that lies above a cap on each link, or on a whole path, leaves no link at all.
void refuse_contradictions(const Requirements& wanted) {
    std::vector<LinkLimit> limits = wanted.link_limits;
    for (const PathLimit& limit : wanted.path_limits)
        limits.push_back({limit.column, limit.kind == Kind::sum || limit.kind == Kind::max, limit.bound});
    for (const LinkLimit& floor : limits) {
        for (const LinkLimit& cap : limits) {
            if (floor.upper || !cap.upper || !same_word(floor.column, cap.column)) continue;
            if (floor.bound.approximate() <= cap.bound.approximate()) continue;
            fail("the limits on {} contradict each other: no link is at least {} and at most {}", quote(cap.column),
                 floor.bound.approximate(), cap.bound.approximate());
        }
    }
}

void drop_links_past(const Graph& graph, const LinkLimit& limit, std::vector<bool>& usable) {
    const Column column = numeric_column(graph, limit.column);
    const auto bound = limit.bound.scaled(column.decimals, limit.upper ? Rounding::down : Rounding::up);
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        const std::int64_t value = column.values[link];
        if (limit.upper ? bound && value > *bound : !bound || value < *bound) usable[link] = false;
    }
}

std::vector<bool> usable_links(const Graph& graph, const Requirements& wanted) {
    std::vector<bool> usable(graph.link_count(), true);
    for (const LinkLimit& limit : wanted.link_limits) drop_links_past(graph, limit, usable);
    for (const PathLimit& limit : wanted.path_limits) {
        if (limit.kind == Kind::min || limit.kind == Kind::max)
            drop_links_past(graph, {limit.column, limit.kind == Kind::max, limit.bound}, usable);
    }
    if (wanted.avoided.empty()) return usable;
    std::vector<bool> avoided(graph.nodes.count);
    for (const NodeId node : wanted.avoided) avoided[node] = true;
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        if (avoided[graph.tail[link]] || avoided[graph.head[link]]) usable[link] = false;
    }
    return usable;
}

}  // namespace

Requirements::Requirements(const Graph& graph, std::span<const Measure> measures, const SearchOptions& options) {
    require_criteria(measures.size());
    for (const Measure& measure : measures) {
        const auto [name, kind] = as_in_graph(graph, measure);
        criteria.emplace_back(name, kind.value_or(default_kind(name)));
    }
    for (const bool upper : {true, false}) {
        for (const Limit& limit : upper ? options.max : options.min)
            path_limits.push_back(path_limit(graph, *this, upper, limit));
        for (const ColumnValue& limit : upper ? options.link_max : options.link_min)
            link_limits.push_back({limit.column, upper, limit.value});
    }
    refuse_contradictions(*this);
    std::optional<NodeFinder> find_node;  // it indexes every name, so only if one is given
    for (const NodeIndexOrName& node : options.avoid) {
        const auto* name = std::get_if<std::string>(&node);
        if (name != nullptr && !find_node) find_node.emplace(graph);
        avoided.push_back(name != nullptr ? (*find_node)(*name) : graph.node_at(std::get<std::int64_t>(node)));
    }
}

Model::Model(Graph from, Requirements wanted)
    : graph(std::move(from)),
      requirements(std::move(wanted)),
      objectives(static_cast<std::uint32_t>(requirements.criteria.size())) {
    std::vector<std::vector<Cost>> costs;
    const auto add_dimension = [&](const std::string& name, Kind kind) {
        LinkCosts encoded = encode(graph, name, kind);
        criteria.push_back(std::move(encoded.criterion));
        costs.push_back(std::move(encoded.costs));
        limits.push_back(kInfinite);
    };
    for (const auto& [name, kind] : requirements.criteria) add_dimension(name, kind);
    for (const PathLimit& limit : requirements.path_limits) {
        if (limit.kind == Kind::min || limit.kind == Kind::max) continue;
        const auto same = [&](const Criterion& c) { return c.kind == limit.kind && same_word(c.name, limit.column); };
        const auto d = static_cast<std::size_t>(std::ranges::find_if(criteria, same) - criteria.begin());
        if (d == kMaxDimensions) fail("there can be at most {} criteria and limited columns together", kMaxDimensions);
        if (d == criteria.size()) add_dimension(limit.column, limit.kind);
        const auto within = criteria[d].cost_within(limit.bound);
        unmeetable = unmeetable || !within;
        limits[d] = std::min(limits[d], within.value_or(0));
    }

    const std::vector<bool> usable = usable_links(graph, requirements);
    LinkList links{static_cast<std::uint32_t>(criteria.size())};
    links.reserve(graph.link_count());
    std::array<Cost, kMaxDimensions> cost{};
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        for (std::size_t d = 0; d < costs.size(); ++d) cost[d] = costs[d][link];
        if (usable[link]) links.add(graph.tail[link], graph.head[link], link, cost.data());
    }
    costs.clear();
    std::uint32_t bottlenecks = 0;
    for (std::size_t d = 0; d < criteria.size(); ++d) bottlenecks |= criteria[d].bottleneck() ? 1U << d : 0;
    network = Network(graph.nodes.count, graph.directed, bottlenecks, links);
    network.shape = shape_of(network);
}

bool Model::limited() const {
    return std::ranges::any_of(limits, [](Cost limit) { return limit != kInfinite; });
}

bool Model::avoids(NodeId node) const {
    return std::ranges::find(requirements.avoided, node) != requirements.avoided.end();
}

Path Model::path_along(NodeId source, std::vector<LinkId> links) const {
    Path path{source, std::move(links), Costs(network.dimensions()), {}};
    const Adjacency& arcs = network.forward;
    for (const LinkId link : path.links) {
        const ArcId arc = arcs.arc_of(path.target, link);
        network.extend(path.costs.data(), arcs.cost(arc));
        path.target = arcs.head[arc];
    }
    return path;
}

std::uint64_t digest(const Model& model, const Answer& answer) {
    std::string text;
    for (const Path& path : answer.paths) {
        for (std::uint32_t d = 0; d < model.objectives; ++d) {
            model.criteria[d].append_value(text, path.costs[d]);
            text += d + 1 < model.objectives ? ' ' : '\n';
        }
    }
    for (const Pair& pair : answer.pairs)
        text += fmt::format("{} {}\n", model.criteria[0].value_text(pair.cost), pair.shared);
    return hash_text(text);
}

std::string NoPathExplainer::explain(const Query& query) {
    const Requirements& wanted = model_->requirements;
    const auto name = [&](NodeId node) { return quote(model_->graph.nodes.name(node)); };
    if (model_->avoids(query.source)) return fmt::format("the source {} is to be avoided", name(query.source));
    std::string unreachable = fmt::format("unreachable: no path leads from {} to {}", name(query.source),
                                          query.targets.size() == 1 ? name(query.targets[0]) : "any target");
    const bool filtered = !wanted.link_limits.empty() || !wanted.avoided.empty();
    if (wanted.path_limits.empty() && !filtered) return unreachable;

    if (!unlimited_) {
        Requirements relaxed;
        for (const PathLimit& limit : wanted.path_limits) relaxed.criteria.emplace_back(limit.column, limit.kind);
        if (relaxed.criteria.empty()) relaxed.criteria.push_back(wanted.criteria.front());
        relaxed.criteria.resize(std::min(relaxed.criteria.size(), kMaxDimensions));
        if (filtered) unfiltered_ = std::make_unique<Model>(model_->graph, relaxed);
        relaxed.link_limits = wanted.link_limits;
        relaxed.avoided = wanted.avoided;
        unlimited_ = std::make_unique<Model>(model_->graph, relaxed);
    }
    LeastCost least;
    Costs best;
    for (std::uint32_t d = 0; d < unlimited_->network.dimensions(); ++d)
        best.push_back(least.find(unlimited_->network, d, query));
    if (best[0] == kInfinite) {
        return unreachable + (filtered && least.find(unfiltered_->network, 0, query) != kInfinite
                                  ? " without the links and nodes that are left out"
                                  : "");
    }
    std::vector<std::string> broken;
    std::vector<std::string> alone;
    for (std::size_t i = 0; i < std::min(wanted.path_limits.size(), best.size()); ++i) {
        const Criterion& criterion = unlimited_->criteria[i];
        const PathLimit& limit = wanted.path_limits[i];
        const std::string value = criterion.value_text(best[i]);
        if (criterion.cost_within(limit.bound) < best[i])
            broken.push_back(fmt::format("{} cannot be met: the best possible is {}", limit.text, value));
        alone.push_back(fmt::format("{} (best possible {})", limit.text, value));
    }
    return broken.empty() ? "each limit can be met, but not all at once: " + join(alone, ", ") : join(broken, "; ");
}

}  // namespace paretopath::inline search
