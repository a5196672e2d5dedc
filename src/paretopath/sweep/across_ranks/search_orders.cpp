#include "paretopath/sweep/across_ranks/search_orders.h"

#include <algorithm>

#include "paretopath/cluster/stop.h"
#include "paretopath/pareto/whole_graph/kernel_inputs.h"
#include "paretopath/solve/runner.h"

namespace paretopath::sweep {

void require_fit_for_ranks(const study::Cell& cell, const Model& model) {
    solve::find_isa(cell.variants.front().request.search.isa.value_or("auto"));
    if (cell.validates && model.limited()) fail("--validate takes no limits on sums or products");
    for (const auto* limits : {&model.requirements.path_limits, &model.requirements.query_limits}) {
        if (std::ranges::count(*limits, Kind::prod, &PathLimit::kind) > 0)
            fail("--parallel ranks keeps no paths, and so cannot hold a product to a limit");
    }
}

SearchOrders::SearchOrders(const study::Cell& cell, const Model& model, bool is_whole)
    : cell_(&cell), model_(&model), is_whole_(is_whole) {}

// A search over the whole graph takes far longer than building a model, so a query with limits of its own gets one.
bool SearchOrders::aim_at(const Query& query) {
    const bool has_own_limits = !model_->requirements.query_limits.empty();
    const bool starts_anew = has_own_limits || !aimed_;
    if (has_own_limits) {
        Requirements wanted = model_->requirements;
        wanted.path_limits = wanted.path_limits_of(query);
        wanted.query_limits.clear();
        wanted.drop_unused_node_columns(cell_->request);
        with_own_limits_.emplace(model_->graph, std::move(wanted));
    }
    if (starts_anew) aimed_.emplace(with_own_limits_ ? *with_own_limits_ : *model_);
    const QueryModel::Change change = aimed_->aim_at({query.source, {}});
    return starts_anew || change == QueryModel::Change::arcs;
}

SearchOrder SearchOrders::order_for(const Query& query) {
    const bool has_changed = aim_at(query);
    const Model& model = aimed_->get();
    SearchOrder order{query.source, model.objectives, model.limits, model.unmeetable || model.avoids(query.source)};
    if (!is_whole_ || !has_changed) return order;
    order.has_new_arcs = true;
    order.outline = {model.network.node_count, model.network.dimensions(), model.network.bottlenecks};
    order.criteria.assign(model.criteria.begin(), model.criteria.begin() + model.objectives);
    return order;
}

one_to_all::ArcSource SearchOrders::arcs(std::size_t local_owners) const {
    const one_to_all::ArcSource source = pareto::arcs_of_network(aimed_->get().network, local_owners, false);
    return [source](std::size_t owner, one_to_all::ArcBatch& batch) {
        cluster::stop_if_requested();
        return source(owner, batch);
    };
}

}  // namespace paretopath::sweep
