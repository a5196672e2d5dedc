// Explains why a query has no path: the target is unreachable, or a limit cannot be met. For each limit it finds the
// best value that any path has, by a shortest-path search in a model without limits.
#pragma once

#include "paretopath/model/query_model.h"
#include "paretopath/search/budget.h"
#include "paretopath/search/shortest/bidirectional_dijkstra.h"

namespace paretopath::inline model {

class NoPathExplainer {
public:
    explicit NoPathExplainer(const Model& model) : model_(&model) {}
    // Returns the reason in words. If the time limit passes first, the text says so instead.
    std::string explain(const Query& query, const Budget& budget);

private:
    // A model with fewer requirements, built at first need.
    struct Relaxed {
        Relaxed(const Graph& graph, Requirements wanted) : model(graph, std::move(wanted)) {}

        Model model;
        QueryModel for_query{model};
    };

    // The least cost of the query's paths in one dimension of a relaxed model. If the time is up, it is only a lower
    // bound.
    Cost best_value(Relaxed& relaxed, std::uint32_t dimension, const Query& query, const Budget& budget);
    // Says that no path leads to the target, and whether the links and nodes that are left out are to blame.
    std::string unreachable(const Query& query, const Budget& budget);

    const Model* model_;
    std::unique_ptr<Relaxed> unlimited_, unfiltered_;
    BidirectionalDijkstra distance_search_;
};

}  // namespace paretopath::inline model
