// A model as one query sees it: with the query's own limits, and with the source arcs (build_arcs.h) of its source.
//
// A limit on a sum or a product changes only a number, and a source with a value changes only the costs of its arcs.
// Anything else needs a network of its own (filtered_networks.h).
#pragma once

#include "paretopath/model/filtered_networks.h"

namespace paretopath::inline model {

class QueryModel {
public:
    enum class Change { none, limits, arcs };

    // The shared model must outlive this object. It is copied only if it varies with the query.
    explicit QueryModel(const Model& shared);

    const Model& get() const { return own_ ? *own_ : *shared_; }
    // The copy, for the caller to adapt. It exists once aim_at() has reported a change.
    Model& changed() { return *own_; }
    // Adapts the model to a query, and returns what has changed since the previous query.
    Change aim_at(const Query& query);
    // Makes the next aim_at() set up the network anew, as is needed after a failure.
    void forget() { filter_.reset(); }

private:
    // Sets the query's limits on sums and products, and returns the filter for the rest. The filter has no caps if all
    // arcs are within them.
    ArcFilter apply_bounds(const Query& query);
    // The shared network, with the costs of the source's source arcs on the arcs that leave it.
    Network starting_at(NodeId source);
    void set_costs(NodeId source, const Adjacency& from);

    const Model* shared_;
    std::unique_ptr<Model> own_;
    std::vector<std::uint32_t> dimensions_;          // of each query limit; kNone for a bottleneck
    std::optional<ArcFilter> filter_ = ArcFilter{};  // that gave the present network
    // This thread's copy of the arcs' costs, forward and backward, in which `patched_source_` has those of its source
    // arcs.
    std::shared_ptr<std::array<Costs, 2>> costs_;
    NodeId patched_source_ = kNone;
};

}  // namespace paretopath::inline model
