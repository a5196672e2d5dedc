#include "paretopath/model/path_values.h"

#include <algorithm>

#include "paretopath/graph/products.h"

namespace paretopath::inline model {

std::vector<Decimal> factors_along(const Model& model, std::string_view column, NodeId source, const Path& path) {
    const Graph& graph = model.graph;
    const Column* onward = graph.find_column(column);
    const Column* back = onward != nullptr && !onward->way_back.empty() ? &graph.column(onward->way_back) : onward;
    const NodeColumn* at_nodes = model.requirements.node_column(column);
    std::vector<Decimal> factors;
    factors.reserve(path.links.size());
    NodeId at = source;
    for (const LinkId link : path.links) {
        if (at_nodes != nullptr && at != source && at_nodes->rows[at] != kNone)
            factors.push_back(product_factor(at_nodes->column, at_nodes->rows[at]));
        if (onward != nullptr) factors.push_back(product_factor(graph.tail[link] == at ? *onward : *back, link));
        at = graph.other_end(link, at);
    }
    return factors;
}

double value_of(const Model& model, const Criterion& criterion, std::size_t dimension, NodeId source,
                const Path& path) {
    if (criterion.kind != Kind::prod) return criterion.value(path.costs[dimension]);
    return product_value(product_rounded_down(factors_along(model, criterion.name, source, path)));
}

void append_value_of(std::string& out, const Model& model, const Criterion& criterion, std::size_t dimension,
                     NodeId source, const Path& path) {
    if (criterion.kind != Kind::prod) return criterion.append_value(out, path.costs[dimension]);
    out += product_text(product_rounded_down(factors_along(model, criterion.name, source, path)));
}

ProductLimits::ProductLimits(const Model& model, const Query& query) : model_(model) {
    if (std::ranges::count(model.criteria, Kind::prod, &Criterion::kind) == 0) return;
    limits_ = model.requirements.path_limits_of(query);
    std::erase_if(limits_, [](const PathLimit& limit) { return limit.kind != Kind::prod; });
}

const PathLimit* ProductLimits::missed_by(NodeId source, const Path& path) const {
    const auto missed = std::ranges::find_if(limits_, [&](const PathLimit& limit) {
        return !product_is_at_least(factors_along(model_, limit.column, source, path), limit.bound);
    });
    return missed == limits_.end() ? nullptr : &*missed;
}

}  // namespace paretopath::inline model
