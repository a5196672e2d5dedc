// Why a query has no path: unreachable, or which limit, with the best value possible.
#pragma once

#include "paretopath/model/query_model.h"
#include "paretopath/search/budget.h"
#include "paretopath/search/shortest/bidirectional_dijkstra.h"

namespace paretopath::inline model {

class NoPathExplainer {
public:
    explicit NoPathExplainer(const Model& model) : model_(&model) {}
    // It gives up when the time limit has passed, and says so.
    std::string explain(const Query& query, const Budget& budget);

private:
    // A model with fewer requirements, built at first need.
    struct Relaxed {
        Relaxed(const Graph& graph, Requirements wanted) : model(graph, std::move(wanted)) {}

        Model model;
        QueryModel for_query{model};
    };

    // Only a lower bound if the time is up.
    Cost best_value(Relaxed& relaxed, std::uint32_t dimension, const Query& query, const Budget& budget);
    std::string unreachable(const Query& query, const Budget& budget);

    const Model* model_;
    std::unique_ptr<Relaxed> unlimited_, unfiltered_;
    BidirectionalDijkstra distance_search_;
};

}  // namespace paretopath::inline model
