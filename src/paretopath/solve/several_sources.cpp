#include "paretopath/solve/several_sources.h"

#include <algorithm>
#include <utility>
#include <variant>

#include "paretopath/base/text.h"
#include "paretopath/model/joined_sources.h"
#include "paretopath/search/path_reader.h"
#include "paretopath/solve/answer_pool.h"

namespace paretopath::solve {
namespace {

void set_source(Answer& answer, NodeId source) {
    for (Path& path : answer.paths) path.source = source;
    for (Pair& pair : answer.pairs) {
        for (Path& path : pair.paths) path.source = source;
    }
}

// One search for each of the `starts`. `adapt` turns its answer into one for the query.
template <class Adapt>
Answer search_from_each(ModelSearch& search, std::span<const NodeId> starts, Query query, Budget& budget,
                        const Adapt& adapt) {
    query.other_sources.clear();
    query.merged_later = true;
    AnswerPool pool(search, budget);
    for (std::size_t i = 0; i < starts.size() && !budget.exhausted(0); ++i) {
        query.source = starts[i];
        Answer part = search.search(query, budget);
        build_paths(part, budget);
        set_source(part, starts[i]);
        adapt(part);
        pool.add(std::move(part));
    }
    Answer all = pool.take();
    if (!budget.spent()) return all;
    all.status = Status::partial;
    all.reason = "not every source was searched to the end, so there may be better paths than these";
    return all;
}

// Where paths are the same both ways, one search from a target serves all the sources.
Answer search_from_targets(ModelSearch& search, const Query& query, std::vector<NodeId> sources, Budget& budget) {
    return search_from_each(search, query.targets, {kNone, std::move(sources), {}, query.bounds}, budget,
                            [](Answer& part) {
                                for (Path& path : part.paths) {
                                    std::swap(path.source, path.target);
                                    std::ranges::reverse(path.links);
                                }
                            });
}

// --epsilon must thin the merged front, and saves time only if it does so within the search. --to-all would hold a
// front of every node for each source. Both are served by one search from all the sources, unless ties are wanted.
bool needs_one_search(const Request& request) {
    const auto* pareto = std::get_if<ParetoOptions>(&request.problem);
    return pareto != nullptr && !pareto->ties && (pareto->epsilon || pareto->fronts == ParetoOptions::Fronts::to_all);
}

// Searches the joined model. Its paths all start at the first source, and their first links tell the real ones.
Answer search_with_links(const ModelSearch& search, const Model& joined, const Query& query, Budget& budget) {
    SearchSetup setup = search.setup();
    setup.context.links = true;
    return ModelSearch(std::move(setup), joined).search(query, budget);
}

// The other sources have no arcs in the joined model, so all that they get is their empty paths.
Answer search_joined_to_all(const ModelSearch& search, const Model& joined, std::vector<NodeId> sources,
                            Budget& budget) {
    Answer answer = search_with_links(search, joined, {sources[0], {}, {sources.begin() + 1, sources.end()}}, budget);
    answer.table.tell_sources_by([graph = search.model().graph, sources = std::move(sources)](LinkId first_link) {
        return real_source(graph, sources, first_link);
    });
    return answer;
}

// Runs one search from all sources at once (model/joined_sources.h). The sources must be sorted, and none avoided.
Answer search_joined(ModelSearch& search, const Query& query, const std::vector<NodeId>& sources, Budget& budget) {
    const Model joined = with_sources_joined(sources, [&](NodeId source) -> const Model& {
        return search.aim_at({budget.exhausted(0) ? sources[0] : source, {}, {}, query.bounds});
    });
    if (joined.unmeetable || budget.spent()) return {};
    if (query.targets.empty()) return search_joined_to_all(search, joined, sources, budget);
    Query from_all{sources[0], query.targets};
    std::erase_if(from_all.targets, [&](NodeId target) { return std::ranges::binary_search(sources, target); });
    Answer answer = from_all.targets.empty() ? Answer{} : search_with_links(search, joined, from_all, budget);
    for (Path& path : answer.paths) path.source = real_source(search.model().graph, sources, path.links.front());
    for (const NodeId source : sources) {
        if (std::ranges::binary_search(query.targets, source))
            answer.paths.emplace_back(joined.path_along(source, {})).source = source;
    }
    search.setup().problem->merge(search.model(), search.setup().request, search.setup().context, answer);
    return answer;
}

}  // namespace

Answer search_sources(ModelSearch& search, const Query& query, Budget& budget) {
    if (query.other_sources.empty()) return search.search(query, budget);
    const Model& model = search.model();
    const std::vector<NodeId> sources = sources_of(query);
    std::vector<NodeId> usable = sources;
    std::erase_if(usable, [&](NodeId source) { return model.avoids(source); });
    std::ranges::sort(usable);

    std::vector<std::string> reasons;  // that the searches gave, by source
    Answer answer;
    if (needs_one_search(search.setup().request) && !usable.empty()) {
        answer = search_joined(search, query, usable, budget);
    } else if (search.setup().problem->many_targets && !model.network.directed && !query.targets.empty() &&
               query.targets.size() < usable.size()) {
        answer = search_from_targets(search, query, usable, budget);
    } else {
        answer =
            search_from_each(search, sources, query, budget, [&](Answer& part) { reasons.push_back(part.reason); });
    }
    if (answer.status != Status::complete || answer.has_paths() || budget.spent()) return answer;

    reasons.resize(sources.size());
    for (std::size_t i = 0; i < sources.size(); ++i) {
        if (reasons[i].empty()) reasons[i] = search.why_no_path({sources[i], query.targets, {}, query.bounds}, budget);
        reasons[i] = fmt::format("from {}: {}", quote(model.graph.nodes.name(sources[i])), reasons[i]);
    }
    answer.reason = join(reasons, "; ");
    return answer;
}

}  // namespace paretopath::solve
