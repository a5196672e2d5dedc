#include "tests/solve/routing_case.h"

namespace paretopath::test {
namespace {

Column column_from(std::string name, LinkId links, const std::function<std::int64_t(LinkId)>& value) {
    std::vector<std::int64_t> values(links);
    for (LinkId link = 0; link < links; ++link) values[link] = value(link);
    return {.name = std::move(name), .values = std::move(values)};
}

std::int64_t whole(const Decimal& number) { return number.scaled(0).value_or(0); }

}  // namespace

RoutingCase::RoutingCase(Random& random) {
    draw_graph(random);
    draw_options(random);
}

void RoutingCase::draw_graph(Random& random) {
    graph = random_multigraph(random, 0, 0, 6);
    const LinkId links = graph.link_count();
    for (const char* name : {"cost", "delay", "width", "reverse_cost", "kind"})
        graph.columns.push_back(column_from(name, links, [&](LinkId) { return random.between(0, 4); }));
    for (const auto& [name, value] : {std::pair("bandwidth", 1), {"start", 0}, {"end", 9}})
        graph.columns.push_back(column_from(name, links, [fixed = value](LinkId) { return fixed; }));
    if (random.below(2) == 0) return;
    graph.directed = true;
    std::vector<Ways> ways(links);
    for (Ways& way : ways) way = static_cast<Ways>(std::min<std::uint64_t>(random.below(6), kBothWays));
    graph.ways = std::move(ways);
    if (random.below(2) == 0) graph.columns[0].way_back = "reverse_cost";
}

void RoutingCase::draw_options(Random& random) {
    const auto sometimes = [&] { return random.below(4) == 0; };
    const auto any_node = [&] { return static_cast<std::int64_t>(random.below(graph.nodes.count)); };
    options.verify = true;
    while (sometimes()) options.avoid_links.push_back(random.below(graph.link_count()));
    if (sometimes()) options.only = {{"kind", "0"}, {"kind", "1"}, {"kind", "2"}, {"kind", "4.0"}};
    if (sometimes()) {  // on links whose values are no good
        options.except = {{"kind", "2"}};
        const Column delay = graph.column("delay");
        graph.set_column(column_from("delay", graph.link_count(), [&](LinkId link) {
            return graph.column("kind").values[link] == 2 ? -1 : delay.values[link];
        }));
    }
    while (random.below(3) == 0) options.no_through.emplace_back(any_node());
    if (sometimes()) graph.nodes.no_through = std::vector{static_cast<NodeId>(any_node())};
    for (const char* column : {"cost", "delay", "width"}) {
        for (std::int64_t node = sometimes() ? 0 : graph.nodes.count; node < graph.nodes.count; ++node) {
            if (!sometimes()) options.node_values.push_back({node, column, random.between(0, 4)});
        }
    }
    if (sometimes()) options.min = {{{"width", Kind::min}, 1}};
    if (sometimes()) options.link_max = {{"cost", 3}};
    if (random.below(3) == 0) query_limits.push_back({"delay", true});
    if (random.below(3) == 0) query_limits.push_back({{"width", Kind::min}, false});
}

Query RoutingCase::draw_query(Random& random, bool many_targets) const {
    const auto any_node = [&] { return static_cast<NodeId>(random.below(graph.nodes.count)); };
    Query query{any_node(), {any_node()}};
    if (const NodeId other = any_node(); many_targets && random.below(2) == 0 && other != query.targets[0])
        query.targets.push_back(other);
    if (const NodeId other = any_node(); random.below(2) == 0 && other != query.source) query.other_sources = {other};
    for (const QueryLimit& limit : query_limits)
        query.bounds.push_back(random.below(4) == 0 ? std::nullopt
                                                    : std::optional<Decimal>(random.between(0, limit.upper ? 12 : 3)));
    return query;
}

bool RoutingCase::takes(LinkId link, NodeId from, Listed& path) const {
    const bool back = graph.tail[link] != from;
    const auto value = [&](const char* name) { return graph.column(name).values[link]; };
    const std::int64_t cost = value(back && !graph.column("cost").way_back.empty() ? "reverse_cost" : "cost");
    path.cost += cost;
    path.delay += value("delay");
    path.width = std::min(path.width, value("width"));
    return (graph.ways_of(link) & (back ? kBack : kOnward)) != 0 &&
           std::ranges::count(options.avoid_links, link) == 0 && (options.only.empty() || value("kind") != 3) &&
           (options.except.empty() || value("kind") != 2) && (options.link_max.empty() || cost <= 3);
}

bool RoutingCase::passes(NodeId node, Listed& path) const {
    const NodeIndexOrName index = std::int64_t{node};
    for (const NodeValue& entry : options.node_values) {
        if (entry.node != index) continue;
        if (entry.column == "cost") path.cost += whole(entry.value);
        if (entry.column == "delay") path.delay += whole(entry.value);
        if (entry.column == "width") path.width = std::min(path.width, whole(entry.value));
    }
    return std::ranges::count(options.no_through, index) == 0 && std::ranges::count(graph.nodes.no_through, node) == 0;
}

bool RoutingCase::within_limits(const Listed& path, const Query& query) const {
    for (std::size_t i = 0; i < query_limits.size(); ++i) {
        const std::optional<Decimal>& bound = query.bounds[i];
        if (bound && (query_limits[i].upper ? path.delay > whole(*bound) : path.width < whole(*bound))) return false;
    }
    return options.min.empty() || path.width >= 1;
}

std::vector<Listed> RoutingCase::allowed(const Query& query) const {
    Graph two_way = graph;
    two_way.directed = false;
    std::vector<Listed> all;
    for (const NodeId source : sources_of(query)) {
        for (const NodeId target : query.targets) {
            for (const Links& links : all_simple_paths(two_way, source, target)) {
                Listed path{source, target, links};
                bool legal = true;
                NodeId at = source;
                for (const LinkId link : links) {
                    legal = legal && (at == source || passes(at, path)) && takes(link, at, path);
                    at = graph.other_end(link, at);
                }
                if (legal && within_limits(path, query)) all.push_back(path);
            }
        }
    }
    return all;
}

}  // namespace paretopath::test
