// A model as one query sees it: with the query's own limits, and its source's source_arcs.
//
// A limit on a sum or a product only changes a number, and a source with a value only the costs of its arcs. Anything
// else needs a network of its own (filtered_networks.h).
#pragma once

#include "paretopath/model/filtered_networks.h"

namespace paretopath::inline model {

class QueryModel {
public:
    enum class Change { none, limits, arcs };

    // The model must outlive it. It is copied only if it varies.
    explicit QueryModel(const Model& shared);

    const Model& get() const { return own_ ? *own_ : *shared_; }
    Model& changed() { return *own_; }  // after a change
    Change aim_at(const Query& query);
    void forget() { filter_.reset(); }  // so that the next query changes everything

private:
    ArcFilter apply_bounds(const Query& query);
    Network starting_at(NodeId source);
    void set_costs(NodeId source, const Adjacency& from);

    const Model* shared_;
    std::unique_ptr<Model> own_;
    std::vector<std::uint32_t> dimensions_;          // of each query limit; kNone for a bottleneck
    std::optional<ArcFilter> filter_ = ArcFilter{};  // that the network is of
    // This thread's copy of the costs, forward and backward, in which one node has those of its source_arcs.
    std::shared_ptr<std::array<Costs, 2>> costs_;
    NodeId patched_source_ = kNone;
};

}  // namespace paretopath::inline model
