#include "paretopath/solve/model_search.h"

#include <new>
#include <utility>

namespace paretopath::solve {

Model derive_model(const Model& whole, Graph graph, Requirements wanted, const SearchSetup& setup) {
    Model model(std::move(graph), std::move(wanted));
    if (setup.problem->refit != nullptr) {
        setup.problem->prepare(model, setup.request);
    } else {
        model.problem_data = whole.problem_data;
    }
    return model;
}

ModelSearch::ModelSearch(SearchSetup setup, const Model& model)
    : setup_(std::move(setup)),
      model_(&model),
      for_query_(model),
      solver_(setup_.algorithm->make(for_query_.get(), setup_.request, setup_.context)),
      explainer_(model) {}

const Model& ModelSearch::aim_at(const Query& query) {
    const QueryModel::Change change = for_query_.aim_at(query);
    if (change != QueryModel::Change::none) {
        if (solver_ && (change == QueryModel::Change::arcs || !solver_->follows_limits())) solver_.reset();
        if (setup_.problem->refit != nullptr) setup_.problem->refit(for_query_.changed(), setup_.request, change);
    }
    return for_query_.get();
}

Answer ModelSearch::search(const Query& query, Budget& budget) {
    Answer answer;
    try {
        const Model& model = aim_at(query);
        if (!solver_) solver_ = setup_.algorithm->make(model, setup_.request, setup_.context);
        if (!budget.interrupted() && !model.unmeetable && !model.avoids(query.source))
            solver_->solve(query, budget, answer);
    } catch (const std::bad_alloc&) {
        for_query_.forget();
        answer = {};
        budget.run_out_of_memory();
    }
    // The solver's workspace may be in any state, and the memory is needed to deliver the answer.
    if (budget.ran_out_of_memory()) solver_.reset();
    return answer;
}

std::string ModelSearch::why_no_path(const Query& query, const Budget& budget) {
    return explainer_.explain(query, budget);
}

}  // namespace paretopath::solve
