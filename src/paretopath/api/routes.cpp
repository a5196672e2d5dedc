#include "paretopath/api/routes.h"

#include <algorithm>

#include "paretopath/model/path_values.h"
#include "paretopath/plan/times.h"
#include "paretopath/search/path_reader.h"

namespace paretopath::typed {

Details details_of(const std::vector<Field>& fields) {
    Details details;
    for (const Field& field : fields) {
        const auto number = field.type == Field::literal ? parse_decimal(field.values[0]) : std::nullopt;
        details[field.name] = {number ? std::optional(number->approximate()) : std::nullopt, field.values,
                               field.type == Field::list};
    }
    return details;
}

Route route_of(const Model& model, const std::vector<Criterion>& criteria, NodeId source, const Path& path) {
    if (path.source != kNone) source = path.source;
    Route route{.nodes = nodes_along(model.graph, source, path.links), .details = details_of(path.fields)};
    route.links.reserve(path.links.size());
    for (const LinkId link : path.links) route.links.push_back(model.graph.position(link));
    if (const auto start = route.details.find("start"); start != route.details.end())
        route.start = plan::TimeReader({}).read(start->second.text[0]);
    for (std::size_t d = 0; d < criteria.size(); ++d) {
        const Criterion& criterion = criteria[d];
        if (d < model.objectives) {
            route.values.push_back(value_of(model, criterion, d, source, path));
            route.exact.push_back(criterion.exact(path.costs[d]));
        } else {
            Detail& limited = route.details[criterion.name];
            limited.number = value_of(model, criterion, d, source, path);
            append_value_of(limited.text.emplace_back(), model, criterion, d, source, path);
        }
    }
    return route;
}

SetCounts set_counts_of(const Answer& answer, NodeId nodes) {
    const kernels::one_to_all::SetStatistics& sets = answer.sets.value();
    SetCounts counts{sets.nodes, sets.labels, sets.sizes, sets.by_hops, std::vector<std::uint32_t>(nodes)};
    std::ranges::transform(answer.node_counts, counts.by_node.begin(), &NodeCount::labels);
    return counts;
}

std::size_t RouteTable::size() const { return state_->answer.path_count(); }

std::vector<double> RouteTable::values() const {
    const auto& [model, source, answer] = *state_;
    const auto criteria = std::span(model.criteria_in(answer)).first(model.objectives);
    const bool has_product = std::ranges::count(criteria, Kind::prod, &Criterion::kind) > 0;
    std::vector<double> all;
    all.reserve(size() * criteria.size());
    for (const Path& path : PathReader(answer, has_product ? PathReader::Need::links : PathReader::Need::values)) {
        const NodeId start = path.source == kNone ? source : path.source;
        for (std::size_t d = 0; d < criteria.size(); ++d) all.push_back(value_of(model, criteria[d], d, start, path));
    }
    return all;
}

std::vector<NodeIndex> RouteTable::targets() const {
    std::vector<NodeIndex> all;
    all.reserve(size());
    for (const Path& path : PathReader(state_->answer, PathReader::Need::values)) all.push_back(path.target);
    return all;
}

void RouteTable::for_each(const std::function<void(const Route&)>& visit) const {
    const auto& [model, source, answer] = *state_;
    for (const Path& path : PathReader(answer)) visit(route_of(model, model.criteria_in(answer), source, path));
}

}  // namespace paretopath::typed
