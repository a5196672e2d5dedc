// Gives each query of a batch the model that it would have alone.
//
// A batch's model has a dimension for every column that any of its queries limits. Such a column does more than carry
// a limit: `inf` in it closes a link, its values on nodes make the network directed, and one more dimension changes the
// strategy and its cost. So a query that leaves the limit blank is searched in a model without that column. Those
// models are built at first need, and all threads share them.
#pragma once

#include <memory>
#include <vector>

#include "paretopath/base/recently_used.h"
#include "paretopath/solve/model_search.h"

namespace paretopath::solve {

class SearchesByLimits {
public:
    // The model, which has the limits of all queries, must outlive this object.
    SearchesByLimits(SearchSetup setup, const Model& model);

    const ModelSearch& with_all_limits() const { return *with_all_; }
    // Returns the search whose model has just this query's limits. It removes from `query.bounds` the places of the
    // limits that this model lacks.
    std::shared_ptr<ModelSearch> for_query(Query& query);

private:
    using LimitMask = std::vector<bool>;  // a bit for each of the batch's query limits

    std::shared_ptr<ModelSearch> search_keeping(const LimitMask& kept) const;

    std::shared_ptr<ModelSearch> with_all_;
    std::vector<bool> changes_model_;  // for each query limit: whether it changes the model even when left blank
    std::unique_ptr<RecentlyUsed<LimitMask, ModelSearch>> with_fewer_ =
        std::make_unique<RecentlyUsed<LimitMask, ModelSearch>>();
};

}  // namespace paretopath::solve
