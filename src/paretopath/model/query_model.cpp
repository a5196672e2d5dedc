#include "paretopath/model/query_model.h"

#include <algorithm>

namespace paretopath::inline model {

QueryModel::QueryModel(const Model& shared)
    : shared_(&shared), own_(shared.varies() ? std::make_unique<Model>(shared) : nullptr) {
    for (const PathLimit& limit : shared.requirements.query_limits)
        dimensions_.push_back(is_bottleneck(limit.kind) ? kNone : shared.dimension_of(limit.column, limit.kind));
}

// Sets the limits, and returns what is left to the network. There are no caps if all arcs are within them.
ArcFilter QueryModel::apply_bounds(const Query& query) {
    own_->limits = shared_->limits;
    std::ranges::replace(own_->limits, Model::kLimitedByQueries, kInfinite);
    own_->unmeetable = shared_->unmeetable;
    ArcFilter cut;
    bool whole = true;
    for (std::size_t i = 0; i < dimensions_.size(); ++i) {
        const std::optional<Decimal> bound = query.bounds.empty() ? std::nullopt : query.bounds[i];
        if (dimensions_[i] == kNone) {
            const Criterion& gate = shared_->gates.criteria[cut.caps.size()];
            cut.caps.push_back(
                std::min<Cost>(gate.ranked_values.size(), bound ? gate.cost_within(*bound).value_or(0) : kInfinite));
            whole = whole && cut.caps.back() == gate.ranked_values.size();
        } else if (bound) {
            own_->tighten(dimensions_[i], *bound);
        }
    }
    if (whole) cut.caps.clear();
    const Adjacency& departures = shared_->departures;
    if (!departures.first.empty() && departures.begin(query.source) != departures.end(query.source))
        cut.source = query.source;
    return cut;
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
    if (departing_ != kNone) set_costs(departing_, network.forward);
    set_costs(departing_ = source, shared_->departures);
    network.forward.costs = {(*costs_)[0], costs_};
    network.backward.costs = {(*costs_)[1], costs_};
    return network;
}

QueryModel::Change QueryModel::aim_at(const Query& query) {
    if (!own_) return Change::none;
    const Costs limits_before = own_->limits;
    const ArcFilter cut = apply_bounds(query);
    if (cut == cut_) return own_->limits == limits_before ? Change::none : Change::limits;
    const Adjacency& arcs = shared_->network.forward;
    const bool same_arcs = cut.caps.empty() && (cut.source == kNone || arcs.begin(cut.source) != arcs.end(cut.source));
    const FilteredNetwork wanted = !same_arcs            ? network_for(*shared_, cut)
                                   : cut.source != kNone ? FilteredNetwork{starting_at(cut.source)}
                                                         : FilteredNetwork{shared_->network, shared_->contraction};
    own_->network = wanted.network;
    own_->contraction = wanted.contraction;
    cut_ = cut;
    return Change::arcs;
}

}  // namespace paretopath::inline model
