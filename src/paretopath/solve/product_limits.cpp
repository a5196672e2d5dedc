#include "paretopath/solve/product_limits.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <optional>
#include <utility>
#include <variant>

#include "paretopath/graph/products.h"
#include "paretopath/model/path_values.h"
#include "paretopath/search/path_reader.h"
#include "paretopath/solve/answer_pool.h"
#include "paretopath/solve/several_sources.h"

namespace paretopath::solve {
namespace {

// A limit on a further sum: the weights of a path's factors may add up to `most`.
struct SideLimit {
    const PathLimit* limit;
    std::optional<Decimal> counted;  // the one factor that weighs 1; without it, each weighs its fine logarithm
    std::int64_t most;

    std::int64_t weight_of(const Decimal& factor) const {
        if (counted) return std::is_eq(compare(factor, *counted)) ? 1 : 0;
        if (std::is_lt(compare(factor, limit->bound))) return most + 1;
        if (std::is_eq(compare(factor, 1))) return 0;
        constexpr long double kRoundedDown = 1 - 32 * std::numeric_limits<long double>::epsilon();
        return static_cast<std::int64_t>(minus_log(factor) / minus_log(limit->bound) * kRoundedDown * most);
    }
};

// The name of the column that holds a side limit's weights. It starts with a null character, so no file has such a
// column.
std::string side_column_name(std::size_t number) { return std::string(1, '\0') + std::to_string(number); }

Column weights_of(const Column& factors, const SideLimit& side_limit, std::string name) {
    std::vector<std::int64_t> weights(factors.values.size());
    for (LinkId row = 0; row < weights.size(); ++row) {
        if (factors.values[row] < 0) continue;  // on a closed link
        const Decimal factor = product_factor(factors, row);
        if (factor.digits != 0 && std::is_lteq(compare(factor, 1))) weights[row] = side_limit.weight_of(factor);
    }
    return {.name = std::move(name), .values = std::move(weights)};
}

Model model_with(const Model& whole, std::span<const SideLimit> side_limits, const SearchSetup& setup) {
    Graph graph = whole.graph;
    Requirements wanted = whole.requirements;
    for (std::size_t i = 0; i < side_limits.size(); ++i) {
        const std::string name = side_column_name(i);
        const std::string& column = side_limits[i].limit->column;
        if (const Column* onward = whole.graph.find_column(column)) {
            Column weights = weights_of(*onward, side_limits[i], name);
            if (!onward->way_back.empty()) {
                weights.way_back = name + " back";
                graph.columns.push_back(
                    weights_of(whole.graph.column(onward->way_back), side_limits[i], weights.way_back));
            }
            graph.columns.push_back(std::move(weights));
        }
        if (const NodeColumn* at_nodes = whole.requirements.node_column(column))
            wanted.node_columns.push_back(
                {weights_of(at_nodes->column, side_limits[i], name), at_nodes->nodes, at_nodes->rows});
        wanted.path_limits.push_back({name, Kind::sum, side_limits[i].most, side_limits[i].limit->text});
    }
    return derive_model(whole, std::move(graph), std::move(wanted), setup);
}

template <class Visit>
void for_each_path(Answer& answer, const Visit& visit) {
    std::ranges::for_each(answer.paths, visit);
    for (Pair& pair : answer.pairs) std::ranges::for_each(pair.paths, visit);
}

// A path that seemed to meet a limit, and does not.
struct Miss {
    const PathLimit* limit;
    std::vector<Decimal> factors;
};

// Drops the paths and pairs that miss a limit, and returns the first such miss.
std::optional<Miss> drop_misses(const Model& model, const ProductLimits& limits, const Query& query, Answer& answer) {
    std::optional<Miss> miss;
    const auto misses = [&](const Path& path) {
        const PathLimit* limit = limits.missed_by(path.start(query), path);
        if (limit != nullptr && !miss) miss = {limit, factors_along(model, limit->column, path.start(query), path)};
        return limit != nullptr;
    };
    std::erase_if(answer.paths, misses);
    std::erase_if(answer.pairs, [&](const Pair& pair) { return std::ranges::any_of(pair.paths, misses); });
    return miss;
}

class ProductBranching {
public:
    ProductBranching(const ModelSearch& search, const ProductLimits& limits, Query query, Budget& budget)
        : model_(search.model()),
          setup_(search.setup()),
          limits_(limits),
          query_(std::move(query)),
          budget_(budget),
          pool_(search, budget) {
        query_.merged_later = true;
        // Thinned fronts cannot be merged, and the whole front is within any epsilon too.
        if (auto* pareto = std::get_if<ParetoOptions>(&setup_.request.problem)) pareto->epsilon.reset();
    }

    Answer search_without(const Miss& miss) {
        exclude(miss, {});
        Answer answer = pool_.take();
        if (budget_.spent()) {
            answer.status = Status::partial;
            answer.reason = "not every path close to " + miss.limit->text + " was searched, so there may be better";
        } else if (may_lack_paths_) {
            answer.status = answer.has_paths() ? Status::approximate : Status::unknown;
            answer.reason = "some paths come too close to " + miss.limit->text + " for all to be told apart";
        } else if (answer.status == Status::complete && !answer.has_paths()) {
            answer.reason = miss.limit->text + " cannot be met: the best possible is just below it";
        }
        return answer;
    }

private:
    // Searches again under further side limits, which exclude the path of this miss.
    void exclude(const Miss& miss, const std::vector<SideLimit>& side_limits) {
        if (std::ranges::count(side_limits, miss.limit, &SideLimit::limit) == 0) {
            // A path meets two values for each node at most, and their weights must add up within 64 bits.
            const Cost finest = kMaxPathCost / (4 * Cost{model_.graph.nodes.count});
            return search_with(side_limits, {miss.limit, std::nullopt, static_cast<std::int64_t>(finest)});
        }
        std::vector<Decimal> left = miss.factors;
        std::erase_if(left, [](const Decimal& factor) { return std::is_eq(compare(factor, 1)); });
        while (!left.empty() && !budget_.exhausted(0)) {
            const Decimal counted = left[0];
            const auto uses =
                std::erase_if(left, [&](const Decimal& factor) { return std::is_eq(compare(factor, counted)); });
            may_lack_paths_ |= setup_.problem->answers_in_pairs && !left.empty();
            search_with(side_limits, {miss.limit, counted, static_cast<std::int64_t>(uses) - 1});
        }
    }

    void search_with(std::vector<SideLimit> side_limits, const SideLimit& added) {
        std::erase_if(side_limits, [&](const SideLimit& side_limit) {
            return side_limit.limit == added.limit && side_limit.counted == added.counted;
        });
        side_limits.push_back(added);
        // `plan` may need a further dimension for its weights, and one for each limit on a bottleneck.
        if (model_.criteria.size() + model_.requirements.query_limits.size() + side_limits.size() >= kMaxDimensions) {
            may_lack_paths_ = true;
            return;
        }
        Answer answer = answer_with(side_limits);
        const std::optional<Miss> miss = drop_misses(model_, limits_, query_, answer);
        pool_.add(std::move(answer));
        if (miss && !budget_.spent()) exclude(*miss, side_limits);
    }

    // Searches under these side limits. The paths that it returns have the costs of the query's own model.
    Answer answer_with(std::span<const SideLimit> side_limits) {
        const Model model = model_with(model_, side_limits, setup_);
        ModelSearch search(setup_, model);
        Answer answer = search_sources(search, query_, budget_);
        build_paths(answer, budget_);
        const auto first_side = static_cast<std::ptrdiff_t>(model.dimension_of(side_column_name(0), Kind::sum));
        for_each_path(answer, [&](Path& path) {
            path.costs.erase(path.costs.begin() + first_side,
                             path.costs.begin() + first_side + std::ssize(side_limits));
        });
        return answer;
    }

    const Model& model_;
    SearchSetup setup_;
    const ProductLimits& limits_;
    Query query_;
    Budget& budget_;
    AnswerPool pool_;
    bool may_lack_paths_ = false;
};

}  // namespace

Answer search_within_product_limits(ModelSearch& search, const Query& query, Budget& budget) {
    Answer answer = search_sources(search, query, budget);
    const ProductLimits limits(search.model(), query);
    if (limits.all().empty()) return answer;
    build_paths(answer, budget);
    const std::optional<Miss> miss = drop_misses(search.model(), limits, query, answer);
    if (!miss) return answer;
    if (search.setup().algorithm->guarantee == Algorithm::exact && !budget.spent()) {
        Answer exact = ProductBranching(search, limits, query, budget).search_without(*miss);
        exact.work += answer.work;
        return exact;
    }
    answer.withdraw_approximation_factor();
    answer.status = answer.has_paths() ? Status::approximate : Status::unknown;
    answer.reason = "the paths that fall just short of " + miss->limit->text + " are left out";
    return answer;
}

}  // namespace paretopath::solve
