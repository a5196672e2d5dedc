#include "paretopath/model/query_model.h"

#include <algorithm>

namespace paretopath::inline model {

QueryModel::QueryModel(const Model& shared)
    : shared_(&shared), own_(shared.varies() ? std::make_unique<Model>(shared) : nullptr) {
    for (const PathLimit& limit : shared.requirements.query_limits)
        dimensions_.push_back(is_bottleneck(limit.kind) ? kNone : shared.dimension_of(limit.column, limit.kind));
}

ArcFilter QueryModel::apply_bounds(const Query& query) {
    own_->limits = shared_->limits;
    std::ranges::replace(own_->limits, Model::kLimitedByQueries, kInfinite);
    own_->unmeetable = shared_->unmeetable;
    ArcFilter filter;
    bool whole = true;
    for (std::size_t i = 0; i < dimensions_.size(); ++i) {
        const std::optional<Decimal> bound = query.bounds.empty() ? std::nullopt : query.bounds[i];
        if (dimensions_[i] == kNone) {
            const Criterion& bottleneck = shared_->bottleneck_filters.criteria[filter.caps.size()];
            filter.caps.push_back(std::min<Cost>(bottleneck.ranked_values.size(),
                                                 bound ? bottleneck.cost_within(*bound).value_or(0) : kInfinite));
            whole = whole && filter.caps.back() == bottleneck.ranked_values.size();
        } else if (bound) {
            own_->tighten(dimensions_[i], *bound);
        }
    }
    if (whole) filter.caps.clear();
    const Adjacency& source_arcs = shared_->source_arcs;
    if (!source_arcs.first.empty() && source_arcs.begin(query.source) != source_arcs.end(query.source))
        filter.source = query.source;
    return filter;
}

void QueryModel::set_costs(NodeId source, const Adjacency& from) {
    const Network& network = shared_->network;
    const std::size_t width = network.dimensions();
    for (ArcId arc = from.begin(source); arc < from.end(source); ++arc) {
        std::copy_n(from.cost(arc), width, &(*costs_)[0][width * network.forward.arc_of(source, from.link[arc])]);
        std::copy_n(from.cost(arc), width,
                    &(*costs_)[1][width * network.backward.arc_of(from.head[arc], from.link[arc])]);
    }
}

Network QueryModel::starting_at(NodeId source) {
    Network network = shared_->network;
    const auto copy_of = [](const Adjacency& arcs) { return Costs(arcs.costs.begin(), arcs.costs.end()); };
    if (!costs_)
        costs_ =
            std::make_shared<std::array<Costs, 2>>(std::array{copy_of(network.forward), copy_of(network.backward)});
    if (patched_source_ != kNone) set_costs(patched_source_, network.forward);
    patched_source_ = source;
    set_costs(source, shared_->source_arcs);
    network.forward.costs = {(*costs_)[0], costs_};
    network.backward.costs = {(*costs_)[1], costs_};
    return network;
}

QueryModel::Change QueryModel::aim_at(const Query& query) {
    if (!own_) return Change::none;
    const Costs limits_before = own_->limits;
    const ArcFilter filter = apply_bounds(query);
    if (filter == filter_) return own_->limits == limits_before ? Change::none : Change::limits;
    const Adjacency& arcs = shared_->network.forward;
    const bool same_arcs =
        filter.caps.empty() && (filter.source == kNone || arcs.begin(filter.source) != arcs.end(filter.source));
    const FilteredNetwork wanted = !same_arcs               ? network_for(*shared_, filter)
                                   : filter.source != kNone ? FilteredNetwork{starting_at(filter.source)}
                                                            : FilteredNetwork{shared_->network, shared_->contraction};
    own_->network = wanted.network;
    own_->contraction = wanted.contraction;
    filter_ = filter;
    return Change::arcs;
}

}  // namespace paretopath::inline model
