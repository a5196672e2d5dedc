// The root's side of a cell with `parallel = "ranks"`. It alone knows the nodes' names and the queries, and the whole
// model if the graph has no parts (graph_parts.h). It turns each query into an order, which needs none of those.
#pragma once

#include "kernels/one_to_all/set_counter.h"
#include "paretopath/model/query_model.h"
#include "paretopath/sweep/across_ranks/graph_parts.h"

namespace paretopath::sweep {

// One query, as every rank is told of it.
struct SearchOrder {
    NodeId source = 0;
    std::uint32_t objectives = 0;
    Costs limits;
    bool hopeless = false;  // the source is avoided, or even the empty path breaks a limit
    // If the root has the whole model: whether this query has other arcs than the last, and then what they are like.
    bool has_new_arcs = false;
    one_to_all::GraphOutline outline;
    std::vector<Criterion> criteria;
};

template <class Archive>
void transfer(Archive& archive, SearchOrder& o) {
    archive(o.source, o.objectives, o.limits, o.hopeless, o.has_new_arcs);
    archive(o.outline.nodes, o.outline.dimensions, o.outline.bottlenecks, o.criteria);
}

// Throws InputError for what a search across ranks cannot honour.
void require_fit_for_ranks(const study::Cell& cell, const Model& model);

class SearchOrders {
public:
    // `model` is the cell's whole model, or else its outline_model(). Both references must outlive this.
    SearchOrders(const study::Cell& cell, const Model& model, bool is_whole);

    SearchOrder order_for(const Query& query);
    // Returns the source by which the root's owners contribute all arcs of the last order. It can be used once.
    one_to_all::ArcSource arcs(std::size_t local_owners) const;

private:
    // Makes `aimed_` the model of this query, and returns whether its arcs have changed.
    bool aim_at(const Query& query);

    const study::Cell* cell_;
    const Model* model_;
    bool is_whole_;
    std::optional<Model> with_own_limits_;  // of the last query
    std::optional<QueryModel> aimed_;
};

}  // namespace paretopath::sweep
