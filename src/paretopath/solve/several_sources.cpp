#include "paretopath/solve/several_sources.h"

#include <map>
#include <numeric>
#include <set>

#include "paretopath/base/text.h"
#include "paretopath/pareto/pick.h"
#include "paretopath/plan/offers.h"

namespace paretopath::solve {
namespace {

bool has_found(const Answer& answer) { return !answer.paths.empty() || !answer.pairs.empty(); }

// A field of the whole answer holds as far as it holds for every source that has a path.
void keep_common(std::vector<Field>& fields, const std::vector<Field>& others) {
    std::erase_if(fields, [&](Field& field) {
        const auto other = std::ranges::find(others, field.name, &Field::name);
        if (other == others.end()) return true;
        if (field.type != Field::list) return field.values != other->values;
        std::erase_if(field.values,
                      [&](const std::string& value) { return std::ranges::count(other->values, value) == 0; });
        return false;
    });
}

void keep_front_with_ties(std::vector<Path>& paths, std::size_t objectives) {
    const auto vector_of = [&](const Path& path) { return Costs(path.costs.data(), path.costs.data() + objectives); };
    std::vector<Path> front = paths;
    keep_front(front, objectives);
    std::set<Costs> vectors;
    for (const Path& path : front) vectors.insert(vector_of(path));
    std::erase_if(paths, [&](const Path& path) { return !vectors.contains(vector_of(path)); });
}

void keep_first(std::vector<Path>& paths, std::uint64_t count) {
    paths.resize(std::min<std::uint64_t>(paths.size(), count));
}

}  // namespace

Answer pool_answers(const Graph& graph, std::span<const NodeId> sources, std::vector<Answer> answers) {
    Answer all;
    std::vector<std::string> reasons;
    for (std::size_t i = 0; i < answers.size(); ++i) {
        Answer& answer = answers[i];
        all.work += answer.work;
        std::erase_if(answer.fields, [](const Field& field) { return field.name == "within_factor"; });
        if (has_found(answer)) has_found(all) ? keep_common(all.fields, answer.fields) : answer.fields.swap(all.fields);
        if (answer.status == Status::no_path) {
            reasons.push_back(fmt::format("from {}: {}", quote(graph.nodes.name(sources[i])), answer.reason));
        } else if (answer.status > all.status) {
            all.status = answer.status;
            all.reason = answer.reason;
        }
        for (Path& path : answer.paths) all.paths.emplace_back(std::move(path)).source = sources[i];
        for (Pair& pair : answer.pairs) {
            for (Path& path : all.pairs.emplace_back(std::move(pair)).paths) path.source = sources[i];
        }
    }
    if (all.status == Status::unknown && has_found(all)) {
        all.status = Status::approximate;
        all.reason = "from a heuristic, which found nothing from some of the sources";
    }
    if (all.status == Status::complete && !has_found(all)) all.reason = join(reasons, "; ");
    return all;
}

void merge_pareto(const Model& model, const ParetoOptions& options, Answer& answer) {
    std::map<NodeId, std::vector<Path>> fronts;
    for (Path& path : std::exchange(answer.paths, {}))
        fronts[options.fronts == ParetoOptions::Fronts::merged ? 0 : path.target].push_back(std::move(path));
    for (auto& [target, front] : fronts) {
        options.ties ? keep_front_with_ties(front, model.objectives) : keep_front(front, model.objectives);
        if (options.pick) front = {pareto::Picker(model, options.pick->weights).pick(std::move(front))};
        std::ranges::move(front, std::back_inserter(answer.paths));
    }
    sort_best_first(answer.paths);
}

void merge_ranked(const Model& /*model*/, const RankedOptions& options, Answer& answer) {
    sort_best_first(answer.paths);
    keep_first(answer.paths, options.k.value_or(0));
}

// The paths stand in for each other, so they all start at one source: that with the best total.
void merge_disjoint(const Model& model, const DisjointOptions& /*options*/, Answer& answer) {
    std::map<NodeId, Costs> totals;
    for (const Path& path : answer.paths) {
        Costs& total = totals.try_emplace(path.source, model.objectives).first->second;
        std::transform(total.begin(), total.end(), path.costs.begin(), total.begin(), std::plus{});
    }
    const auto best = std::ranges::min_element(totals, {}, [](const auto& entry) { return entry.second; });
    std::erase_if(answer.paths, [&](const Path& path) { return path.source != best->first; });
}

void merge_constrained(const Model& /*model*/, const ConstrainedOptions& /*options*/, Answer& answer) {
    sort_best_first(answer.paths);
    if (answer.status != Status::approximate) keep_first(answer.paths, 1);  // a heuristic may list several
}

void merge_protect(const Model& /*model*/, const ProtectOptions& options, Answer& answer) {
    std::vector<Pair> all = std::exchange(answer.pairs, {});
    std::ranges::stable_sort(all, {}, [](const Pair& pair) { return std::pair(pair.cost, pair.shared); });
    for (Pair& pair : all) {
        const Pair* last = answer.pairs.empty() ? nullptr : &answer.pairs.back();
        if (last == nullptr || pair.shared < last->shared ||
            (options.ties && pair.shared == last->shared && pair.cost == last->cost))
            answer.pairs.push_back(std::move(pair));
    }
    if (answer.pairs.empty() || (!options.within && options.choose != ProtectOptions::Choice::fewest)) return;
    const std::uint64_t most = answer.pairs.back().shared + options.within.value_or(0);
    std::erase_if(answer.pairs, [&](const Pair& pair) { return pair.shared > most; });
}

void merge_plan(const Model& model, const PlanOptions& options, Answer& answer) {
    const bool front = options.mode == PlanOptions::Mode::pareto;
    front ? keep_front(answer.paths, model.objectives) : sort_best_first(answer.paths);
    const Costs& factors = plan::offers_of(model).utility_factors;
    std::ranges::stable_sort(answer.paths, {}, [&](const Path& path) {
        return std::inner_product(factors.begin(), factors.end(), path.costs.begin(), Cost{0});
    });
    keep_first(answer.paths, options.k.value_or(front ? kNone : 1));
}

}  // namespace paretopath::solve
