// Why a query has no path: unreachable, or which limit, with the best value possible.
#pragma once

#include "paretopath/search/least_cost.h"
#include "paretopath/search/query_model.h"

namespace paretopath::inline search {

class NoPathExplainer {
public:
    explicit NoPathExplainer(const Model& model) : model_(&model) {}
    std::string explain(const Query& query);

private:
    // A model with fewer requirements, built at first need.
    struct Relaxed {
        Relaxed(const Graph& graph, Requirements wanted) : model(graph, std::move(wanted)) {}

        Model model;
        QueryModel for_query{model};
    };

    Cost least(Relaxed& relaxed, std::uint32_t dimension, const Query& query);
    std::string unreachable(const Query& query);

    const Model* model_;
    std::unique_ptr<Relaxed> unlimited_, unfiltered_;
    LeastCost least_;
};

}  // namespace paretopath::inline search
