#include "paretopath/solve/problems/merges.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <numeric>
#include <set>
#include <tuple>
#include <utility>

#include "paretopath/constrained/baselines/heuristic.h"
#include "paretopath/pareto/variants/pick.h"
#include "paretopath/pareto/variants/ties.h"
#include "paretopath/plan/offers.h"
#include "paretopath/search/path_reader.h"

namespace paretopath::solve {
namespace {

void keep_first(std::vector<Path>& paths, std::uint64_t count) {
    paths.resize(std::min<std::uint64_t>(paths.size(), count));
}

// Drops the second copy of a path, which two searches from one source may both have found.
void drop_repeats(std::vector<Path>& paths) {
    std::set<std::pair<NodeId, std::vector<LinkId>>> seen;
    std::erase_if(paths, [&](const Path& path) { return !seen.emplace(path.source, path.links).second; });
}

// Replaces each front of the answer with what `change` leaves of it.
template <class Change>
void change_each_front(const ParetoOptions& options, const ExecutionContext& context, Answer& answer,
                       const Change& change) {
    if (answer.paths.empty()) return;
    if (options.fronts == ParetoOptions::Fronts::merged) return change(answer.paths);
    std::vector<Path> all = std::exchange(answer.paths, {});
    std::ranges::stable_sort(all, {}, &Path::target);
    std::vector<Path> front;
    for (std::size_t i = 0; i < all.size(); ++i) {
        front.push_back(std::move(all[i]));
        if (i + 1 < all.size() && all[i + 1].target == front[0].target) continue;
        change(front);
        std::ranges::move(front, std::back_inserter(answer.paths));
        front.clear();
    }
    sort_best_first(answer.paths, *context.pool);
}

void add_ties(ModelSearch& search, const ParetoOptions& options, const Query& query, Budget& budget, Answer& answer) {
    pareto::Ties ties(std::move(answer.paths), options, search.setup().context, budget);
    for (const NodeId source : sources_of(query)) {
        Query from_it = query;
        from_it.source = source;
        if (!search.model().avoids(source) && ties.wants_more()) ties.list(search.aim_at(from_it), from_it);
    }
    answer.paths = ties.take();
    if (!ties.capped()) return;
    answer.status = Status::partial;
    answer.reason =
        fmt::format("the cap of {} tied paths struck (--max-ties); each vector still has a path", options.max_ties);
}

}  // namespace

void merge_pareto(const Model& model, const ParetoOptions& options, const ExecutionContext& context, Answer& answer) {
    change_each_front(options, context, answer,
                      [&](std::vector<Path>& front) { keep_front(front, model.objectives, *context.isa); });
}

void finish_pareto(ModelSearch& search, const ParetoOptions& options, const Query& query, Budget& budget,
                   Answer& answer) {
    if (options.counts && !answer.sets) answer.sets.emplace();  // no search was begun
    if (options.ties || options.pick) build_paths(answer, budget);
    if (options.ties && !answer.paths.empty() && !budget.spent()) add_ties(search, options, query, budget, answer);
    if (!options.pick) return;
    const pareto::Picker picker(search.model(), options.pick->weights);
    change_each_front(options, search.setup().context, answer,
                      [&](std::vector<Path>& front) { front = {picker.pick(std::move(front))}; });
}

void merge_ranked(const Model& /*model*/, const RankedOptions& options, const ExecutionContext& /*context*/,
                  Answer& answer) {
    sort_best_first(answer.paths);
    drop_repeats(answer.paths);
    keep_first(answer.paths, options.k.value_or(0));
}

// The paths stand in for each other, so they all start at one source: that with the best total.
void merge_disjoint(const Model& model, const DisjointOptions& /*options*/, const ExecutionContext& /*context*/,
                    Answer& answer) {
    std::map<NodeId, Costs> totals;
    for (const Path& path : answer.paths) {
        Costs& total = totals.try_emplace(path.source, model.objectives).first->second;
        std::transform(total.begin(), total.end(), path.costs.begin(), total.begin(), std::plus{});
    }
    const auto best = std::ranges::min_element(totals, {}, [](const auto& entry) { return entry.second; });
    std::erase_if(answer.paths, [&](const Path& path) { return path.source != best->first; });
}

// One path is wanted, except from k-eb, which lists up to k for each hop count.
void merge_constrained(const Model& /*model*/, const ConstrainedOptions& options, const ExecutionContext& /*context*/,
                       Answer& answer) {
    sort_best_first(answer.paths);
    if (answer.paths.empty() || find_field(answer.paths[0].fields, "hop_count") == nullptr)
        return keep_first(answer.paths, 1);
    drop_repeats(answer.paths);
    std::map<std::size_t, std::uint64_t> listed;
    std::erase_if(answer.paths, [&](const Path& path) {
        const std::uint64_t place = ++listed[path.links.size()];
        return place > constrained::baselines::paths_per_node(options);
    });
}

void merge_protect(const Model& /*model*/, const ProtectOptions& options, const ExecutionContext& /*context*/,
                   Answer& answer) {
    std::vector<Pair> all = std::exchange(answer.pairs, {});
    std::ranges::stable_sort(all, {}, [](const Pair& pair) { return std::pair(pair.cost, pair.shared); });
    std::set<std::pair<NodeId, std::set<std::vector<LinkId>>>> seen;
    for (Pair& pair : all) {
        const Pair* last = answer.pairs.empty() ? nullptr : &answer.pairs.back();
        const bool wanted = last == nullptr || pair.shared < last->shared ||
                            (options.ties && pair.shared == last->shared && pair.cost == last->cost);
        if (wanted && seen.emplace(pair.paths[0].source, std::set{pair.paths[0].links, pair.paths[1].links}).second)
            answer.pairs.push_back(std::move(pair));
    }
    if (answer.pairs.empty() || (!options.within && options.choose != ProtectOptions::Choice::fewest)) return;
    const std::uint64_t most = answer.pairs.back().shared + options.within.value_or(0);
    std::erase_if(answer.pairs, [&](const Pair& pair) { return pair.shared > most; });
}

// A search lists one pair more than the cap for a point that has so many, which shows that the cap struck.
void finish_protect(ModelSearch& /*search*/, const ProtectOptions& options, const Query& /*query*/, Budget& /*budget*/,
                    Answer& answer) {
    std::map<Cost, std::uint64_t> listed;  // no two points of a front have the same cost
    const std::size_t dropped = std::erase_if(answer.pairs, [&](const Pair& pair) {
        const std::uint64_t place = ++listed[pair.cost];
        return place > options.max_ties;
    });
    if (dropped == 0) return;
    if (answer.status == Status::partial) return;  // for a graver reason
    answer.status = Status::partial;
    answer.reason = fmt::format("a point has more than {} tied pairs; --max-ties raises the cap", options.max_ties);
}

// Sorts the paths as the planners do: by the weighted sum, then by the criteria, and then by their start.
void merge_plan(const Model& model, const PlanOptions& options, const ExecutionContext& context, Answer& answer) {
    const Costs& factors = plan::offers_of(model).utility_factors;
    const plan::TimeReader times({});
    std::multimap<std::tuple<Cost, Costs, Time>, Path> in_order;
    for (Path& path : answer.paths) {
        std::tuple rank(std::inner_product(factors.begin(), factors.end(), path.costs.begin(), Cost{0}),
                        Costs(path.costs.begin(), path.costs.begin() + model.objectives),
                        times.read(find_field(path.fields, "start")->values[0]).time);
        in_order.emplace(std::move(rank), std::move(path));
    }
    answer.paths.clear();
    for (auto& [rank, path] : in_order) answer.paths.push_back(std::move(path));
    if (options.mode == PlanOptions::Mode::cheapest) {
        drop_repeats(answer.paths);
        return keep_first(answer.paths, options.k.value_or(1));
    }
    drop_covered(answer.paths, 0, model.objectives, *context.isa);  // whatever covers a path comes before it
}

void finish_plan(ModelSearch& /*search*/, const PlanOptions& options, const Query& /*query*/, Budget& /*budget*/,
                 Answer& answer) {
    if (options.k) keep_first(answer.paths, *options.k);
}

}  // namespace paretopath::solve
