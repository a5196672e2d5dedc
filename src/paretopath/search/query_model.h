// A model as one query sees it: with the query's own limits, and its source's departures.
//
// A limit on a sum or a product only changes a number. A limit on a bottleneck, or a source with departures, needs a
// network of its own, which is cut from the model's in a pass over the arcs. All threads share the latest of those.
#pragma once

#include "paretopath/search/model.h"

namespace paretopath::inline search {

class QueryModel {
public:
    enum class Change { none, limits, arcs };

    // The model must outlive it. It is copied only if it varies.
    explicit QueryModel(const Model& shared);

    const Model& get() const { return own_ ? *own_ : *shared_; }
    Model& changed() { return *own_; }  // after a change
    Change aim_at(const Query& query);
    void forget();  // so that the next query changes everything

private:
    const Model* shared_;
    std::unique_ptr<Model> own_;
    std::vector<std::uint32_t> dimensions_;  // of each query limit; kNone for a bottleneck
};

}  // namespace paretopath::inline search
