// One algorithm at work on one model, from one source at a time.
#pragma once

#include <memory>
#include <string>

#include "paretopath/model/no_path.h"
#include "paretopath/solve/problems/problems.h"

namespace paretopath::solve {

// What to search for and how, apart from the model and the queries.
struct SearchSetup {
    const Problem* problem;
    const Algorithm* algorithm;
    Request request;
    ExecutionContext context;
};

// Builds a model for the same problem and links as `whole`, but with the columns of `graph` and these requirements.
Model derive_model(const Model& whole, Graph graph, Requirements wanted, const SearchSetup& setup);

// Adapts the model to each query, and runs the solver. It makes a new solver whenever the old one cannot follow the
// change.
class ModelSearch {
public:
    // The model must outlive the search. Throws InputError if the algorithm cannot take the model.
    ModelSearch(SearchSetup setup, const Model& model);

    const SearchSetup& setup() const { return setup_; }
    const Model& model() const { return *model_; }
    // Returns the model with the query's own limits and source arcs, which is valid until the next query.
    const Model& aim_at(const Query& query);

    // Searches from `query.source` alone. An empty answer is still `complete`, and may lack its reason.
    Answer search(const Query& query, Budget& budget);
    std::string why_no_path(const Query& query, const Budget& budget);

private:
    SearchSetup setup_;
    const Model* model_;
    QueryModel for_query_;
    std::unique_ptr<Solver> solver_;  // null if the next query needs a new one
    NoPathExplainer explainer_;
};

}  // namespace paretopath::solve
