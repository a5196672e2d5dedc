#include "paretopath/model/model.h"

#include <algorithm>

#include "paretopath/base/error.h"
#include "paretopath/base/storage/hash.h"
#include "paretopath/base/text.h"
#include "paretopath/search/path_reader.h"

namespace paretopath::inline model {

Model::Model(Graph from, Requirements wanted)
    : graph(std::move(from)),
      requirements(std::move(wanted)),
      objectives(static_cast<std::uint32_t>(requirements.criteria.size())) {
    auto dimensions = requirements.criteria;
    for (const auto& measure : requirements.measured()) {
        const auto same = [&](const auto& other) {
            return other.second == measure.second && graph.same_column(other.first, measure.first);
        };
        if (!is_bottleneck(measure.second) && std::ranges::none_of(dimensions, same)) dimensions.push_back(measure);
    }
    std::vector<std::pair<std::string, Kind>> filtered_columns;
    for (const PathLimit& limit : requirements.query_limits) {
        if (is_bottleneck(limit.kind)) filtered_columns.emplace_back(limit.column, limit.kind);
    }
    if (dimensions.size() + filtered_columns.size() > kMaxDimensions)
        fail("there can be at most {} criteria and limited columns together", kMaxDimensions);
    const std::vector<Ways> chosen = chosen_ways(graph, requirements);
    Arcs arcs = build_arcs(graph, requirements, chosen, dimensions);
    criteria = std::move(arcs.criteria);
    network = std::move(arcs.network);
    network.shape = shape_of(network);
    source_arcs = std::move(arcs.source_arcs);
    if (!filtered_columns.empty()) bottleneck_filters = build_arcs(graph, requirements, chosen, filtered_columns);

    limits.assign(criteria.size(), kInfinite);
    for (const PathLimit& limit : requirements.query_limits) {
        if (!is_bottleneck(limit.kind)) limits[dimension_of(limit.column, limit.kind)] = kLimitedByQueries;
    }
    for (const PathLimit& limit : requirements.path_limits) {
        if (!is_bottleneck(limit.kind)) tighten(dimension_of(limit.column, limit.kind), limit.bound);
    }
}

std::uint32_t Model::dimension_of(std::string_view column, Kind kind) const {
    for (std::uint32_t d = 0; d < criteria.size(); ++d) {
        if (criteria[d].kind == kind && graph.same_column(criteria[d].name, column)) return d;
    }
    return kNone;
}

void Model::tighten(std::uint32_t dimension, const Decimal& bound) {
    const auto within = criteria[dimension].cost_within(bound);
    unmeetable = unmeetable || !within;
    limits[dimension] = std::min(limits[dimension], within.value_or(0));
}

bool Model::limited() const {
    return std::ranges::any_of(limits, [](Cost limit) { return limit != kInfinite; });
}

bool Model::avoids(NodeId node) const { return std::ranges::binary_search(requirements.avoided, node); }

std::uint32_t Model::criterion_named(std::string_view name) const {
    const auto own = std::span(criteria).first(objectives);
    const bool is_spelt_out = std::ranges::count(own, name, &Criterion::name) > 0;
    std::uint32_t found = kNone;
    for (std::uint32_t d = 0; d < objectives; ++d) {
        const std::string& column = own[d].name;
        if (is_spelt_out ? column != name : !same_word(column, name) && !graph.same_column(column, name)) continue;
        if (found != kNone && !graph.same_column(own[found].name, column))
            fail("the criteria {} and {} differ only in case; name one exactly", quote(own[found].name), quote(column));
        if (found == kNone || (own[found].kind != Kind::sum && own[d].kind == Kind::sum)) found = d;
    }
    return found;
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

std::size_t bytes_of(const Network& network) {
    return 2 * (network.arc_count() + network.node_count) * (network.dimensions() + 1) * sizeof(Cost);
}

std::uint64_t digest(const Model& model, const Answer& answer) {
    if (answer.sets) return answer.sets->digest;
    const std::vector<Criterion>& criteria = model.criteria_in(answer);
    constexpr std::size_t kBytesOfAPiece = 1 << 16;
    TextHasher hasher;
    std::string text;
    for (const Path& path : PathReader(answer, PathReader::Need::values)) {
        for (std::uint32_t d = 0; d < model.objectives; ++d) {
            criteria[d].append_value(text, path.costs[d]);
            text += d + 1 < model.objectives ? ' ' : '\n';
        }
        if (text.size() < kBytesOfAPiece) continue;
        hasher.add(text);
        text.clear();
    }
    for (const Pair& pair : answer.pairs)
        text += fmt::format("{} {}\n", criteria[0].value_text(pair.cost), pair.shared);
    hasher.add(text);
    return hasher.hash();
}

}  // namespace paretopath::inline model
