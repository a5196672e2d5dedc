#include "paretopath/solve/own_limits.h"

#include <algorithm>
#include <utility>

namespace paretopath::solve {
namespace {

template <class T>
std::vector<T> those_kept(const std::vector<T>& all, const std::vector<bool>& kept) {
    std::vector<T> some;
    for (std::size_t i = 0; i < all.size(); ++i) {
        if (kept[i]) some.push_back(all[i]);
    }
    return some;
}

Model model_keeping(const Model& whole, const std::vector<bool>& kept, const SearchSetup& setup) {
    Requirements wanted = whole.requirements;
    wanted.query_limits = those_kept(wanted.query_limits, kept);
    wanted.drop_unused_node_columns(setup.request);
    return derive_model(whole, whole.graph, std::move(wanted), setup);
}

// A search together with the model that it needs.
struct OwningSearch {
    OwningSearch(const SearchSetup& setup, std::shared_ptr<const Model> its_model)
        : model(std::move(its_model)), search(setup, *model) {}

    std::shared_ptr<const Model> model;
    ModelSearch search;
};

}  // namespace

SearchesByLimits::SearchesByLimits(SearchSetup setup, const Model& model)
    : with_all_(std::make_shared<ModelSearch>(std::move(setup), model)) {
    const Requirements& wanted = model.requirements;
    auto common = wanted.measured();  // which lists the queries' limits last
    common.resize(common.size() - wanted.query_limits.size());
    for (const PathLimit& limit : wanted.query_limits) {
        const bool is_there_anyway = std::ranges::any_of(common, [&](const auto& measure) {
            return measure.second == limit.kind && model.graph.same_column(measure.first, limit.column);
        });
        // A limit on a bottleneck of the links only filters the network of the queries that have it.
        const bool only_filters = is_bottleneck(limit.kind) && wanted.node_column(limit.column) == nullptr;
        changes_model_.push_back(!is_there_anyway && !only_filters);
    }
}

std::shared_ptr<ModelSearch> SearchesByLimits::search_keeping(const LimitMask& kept) const {
    const Model& whole = with_all_->model();
    const SearchSetup& setup = with_all_->setup();
    auto model = whole.with_fewer_limits->get(kept, bytes_of(whole.network), [&] {
        return std::make_shared<const Model>(model_keeping(whole, kept, setup));
    });
    const auto owner = std::make_shared<OwningSearch>(setup, std::move(model));
    return {owner, &owner->search};
}

std::shared_ptr<ModelSearch> SearchesByLimits::for_query(Query& query) {
    query.bounds.resize(changes_model_.size());
    LimitMask kept;
    for (std::size_t i = 0; i < changes_model_.size(); ++i) kept.push_back(query.bounds[i] || !changes_model_[i]);
    if (std::ranges::count(kept, false) == 0) return with_all_;
    query.bounds = those_kept(query.bounds, kept);
    return with_fewer_->get(kept, bytes_of(with_all_->model().network), [&] { return search_keeping(kept); });
}

}  // namespace paretopath::solve
