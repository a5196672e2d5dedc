#include "paretopath/solve/verify.h"

#include <cmath>
#include <set>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"

namespace paretopath::solve {
namespace {

constexpr long double kProductTolerance = 1e-8L;

// A path's value, as an integer with `decimals`, or for a product as it is.
struct Value {
    Int128 scaled = 0;
    int decimals = 0;
    long double product = 1;
};

Value recompute(const Model& model, const std::string& name, Kind kind, std::span<const LinkId> links) {
    const Column* column = model.graph.find_column(name);  // null for hops
    Value value{.decimals = column != nullptr ? column->decimals : 0};
    for (const Criterion& criterion : model.criteria) {
        if (criterion.kind == kind && same_word(criterion.name, name)) value.decimals = criterion.decimals;
    }
    for (std::size_t i = 0; i < links.size(); ++i) {
        const Decimal cell = column != nullptr ? Decimal{column->values[links[i]], -column->decimals} : Decimal{1, 0};
        const Int128 scaled = cell.scaled(value.decimals).value_or(0);
        if (kind == Kind::prod) value.product *= static_cast<long double>(cell.digits) * std::pow(10.0L, cell.exponent);
        value.scaled = kind == Kind::sum   ? value.scaled + scaled
                       : i == 0            ? scaled
                       : kind == Kind::min ? std::min(value.scaled, scaled)
                                           : std::max(value.scaled, scaled);
    }
    return value;
}

bool within(const Value& value, Kind kind, const Decimal& bound) {
    if (kind == Kind::prod) return value.product >= bound.approximate() * (1 - kProductTolerance);
    const auto scaled = bound.scaled(value.decimals, kind == Kind::min ? Rounding::up : Rounding::down);
    return kind == Kind::min ? scaled && value.scaled >= *scaled : !scaled || value.scaled <= *scaled;
}

void verify_route(const Model& model, const Query& query, const Path& path) {
    const Graph& graph = model.graph;
    NodeId at = query.source;
    std::set<NodeId> seen{at};
    for (const LinkId link : path.links) {
        require(link < graph.link_count(), "a path names a link that does not exist");
        require(graph.tail[link] == at || (!graph.directed && graph.head[link] == at), "a path's links do not connect");
        at = graph.tail[link] == at ? graph.head[link] : graph.tail[link];
        require(seen.insert(at).second, "a path visits a node twice");
    }
    require(at == path.target && (query.targets.empty() || std::ranges::count(query.targets, at) > 0),
            "a path does not end at its target");
    for (const NodeId node : model.requirements.avoided) require(!seen.contains(node), "a path visits an avoided node");
}

}  // namespace

void require(bool holds, std::string_view what) {
    if (!holds) throw CheckFailed(fmt::format("verification failed: {}", what));
}

void verify_in_order(const Model& model, const Query& query, const Answer& answer) {
    std::set<std::vector<LinkId>> seen;
    for (std::size_t i = 0; i < answer.paths.size(); ++i) {
        const Path& path = answer.paths[i];
        verify_path(model, query, path);
        require(seen.insert(path.links).second, "a path is listed twice");
        const auto criteria = [&](const Path& p) { return std::span(p.costs).first(model.objectives); };
        require(i == 0 || !std::ranges::lexicographical_compare(criteria(path), criteria(answer.paths[i - 1])),
                "the paths are not best first");
    }
}

void verify_path(const Model& model, const Query& query, const Path& path) {
    verify_route(model, query, path);
    require(path.costs.size() == model.criteria.size(), "a path lacks values");
    for (std::size_t d = 0; d < model.criteria.size(); ++d) {
        const Criterion& criterion = model.criteria[d];
        const Value value = recompute(model, criterion.name, criterion.kind, path.links);
        const bool right = criterion.kind == Kind::prod ? std::abs(criterion.value(path.costs[d]) - value.product) <=
                                                              kProductTolerance * value.product + 1e-300L
                           : path.links.empty()
                               ? path.costs[d] == 0
                               : criterion.value_text(path.costs[d]) == format_decimal(value.scaled, value.decimals);
        require(right, fmt::format("a path's {} is not the stated {}", quote(criterion.name),
                                   criterion.value_text(path.costs[d])));
    }
    if (path.links.empty()) return;
    for (const PathLimit& limit : model.requirements.path_limits) {
        require(within(recompute(model, limit.column, limit.kind, path.links), limit.kind, limit.bound),
                "a path breaks " + limit.text);
    }
    for (const LinkLimit& limit : model.requirements.link_limits) {
        const Kind kind = limit.upper ? Kind::max : Kind::min;
        require(within(recompute(model, limit.column, kind, path.links), kind, limit.bound),
                "a path uses a link that is left out");
    }
}

void verify_ranked(const Model& model, const RankedOptions& options, const Query& query, const Answer& answer) {
    verify_in_order(model, query, answer);
    require(answer.paths.size() <= options.k, "there are more paths than asked for");
}

void verify_disjoint(const Model& model, const DisjointOptions& options, const Query& query, const Answer& answer) {
    verify_in_order(model, query, answer);
    if (answer.paths.empty() || query.source == query.targets[0]) return;
    require(answer.paths.size() == options.k, "there are not as many paths as asked for");
    std::set<LinkId> links;
    std::set<NodeId> nodes;
    for (const Path& path : answer.paths) {
        for (const LinkId link : path.links) require(links.insert(link).second, "two paths share a link");
        for (const NodeId node : nodes_along(model.graph, query.source, path.links)) {
            const bool inner = node != query.source && node != path.target;
            require(!inner || nodes.insert(node).second || !options.node_disjoint, "two paths share a node");
        }
        require(options.mode == DisjointOptions::Mode::min_sum || path.costs == answer.paths[0].costs,
                "the paths are not equally good");
    }
}

void verify_constrained(const Model& model, const ConstrainedOptions& /*options*/, const Query& query,
                        const Answer& answer) {
    verify_in_order(model, query, answer);
    require(answer.status != Status::complete || answer.paths.size() == 1, "an exact answer is not one path");
}

void verify_pareto(const Model& model, const ParetoOptions& options, const Query& query, const Answer& answer) {
    verify_in_order(model, query, answer);
    const bool per_node = options.fronts != ParetoOptions::Fronts::merged;
    for (auto later = answer.paths.begin(); later != answer.paths.end(); ++later) {
        for (auto earlier = answer.paths.begin(); earlier != later; ++earlier) {
            if (per_node && earlier->target != later->target) continue;
            const auto last = earlier->costs.begin() + model.objectives;
            if (!std::equal(earlier->costs.begin(), last, later->costs.begin(), std::less_equal{})) continue;
            require(options.ties && std::equal(earlier->costs.begin(), last, later->costs.begin()),
                    "one path of the front covers another");
        }
    }
}

}  // namespace paretopath::solve
