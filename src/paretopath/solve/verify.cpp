#include "paretopath/solve/verify.h"

#include <set>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"

namespace paretopath::solve {

void require(bool holds, std::string_view what) {
    if (!holds) throw CheckFailed(fmt::format("verification failed: {}", what));
}

void verify_in_order(const Model& model, const Query& query, const Answer& answer) {
    std::set<std::pair<NodeId, std::vector<LinkId>>> seen;
    for (std::size_t i = 0; i < answer.paths.size(); ++i) {
        const Path& path = answer.paths[i];
        verify_path(model, query, path);
        require(seen.emplace(path.source, path.links).second, "a path is listed twice");
        const auto criteria = [&](const Path& p) { return std::span(p.costs).first(model.objectives); };
        require(i == 0 || !std::ranges::lexicographical_compare(criteria(path), criteria(answer.paths[i - 1])),
                "the paths are not best first");
    }
}

void verify_ranked(const Model& model, const RankedOptions& options, const Query& query, const Answer& answer) {
    verify_in_order(model, query, answer);
    require(answer.paths.size() <= options.k, "there are more paths than asked for");
}

void verify_disjoint(const Model& model, const DisjointOptions& options, const Query& query, const Answer& answer) {
    verify_in_order(model, query, answer);
    if (answer.paths.empty() || answer.paths[0].links.empty()) return;
    const NodeId source = answer.paths[0].start(query);
    require(answer.paths.size() == options.k, "there are not as many paths as asked for");
    std::set<LinkId> links;
    std::set<NodeId> nodes;
    for (const Path& path : answer.paths) {
        for (const LinkId link : path.links) require(links.insert(link).second, "two paths share a link");
        require(path.start(query) == source, "two paths start at different sources");
        for (const NodeId node : nodes_along(model.graph, source, path.links)) {
            const bool inner = node != source && node != path.target;
            require(!inner || nodes.insert(node).second || !options.node_disjoint, "two paths share a node");
        }
        require(options.mode == DisjointOptions::Mode::min_sum || path.costs == answer.paths[0].costs,
                "the paths are not equally good");
    }
}

void verify_constrained(const Model& model, const ConstrainedOptions& /*options*/, const Query& query,
                        const Answer& answer) {
    verify_in_order(model, query, answer);
    require(answer.status != Status::complete || answer.paths.size() == 1, "an exact answer is not one path");
}

void verify_pareto(const Model& model, const ParetoOptions& options, const Query& query, const Answer& answer) {
    verify_in_order(model, query, answer);
    const bool per_node = options.fronts != ParetoOptions::Fronts::merged;
    for (auto later = answer.paths.begin(); later != answer.paths.end(); ++later) {
        for (auto earlier = answer.paths.begin(); earlier != later; ++earlier) {
            if (per_node && earlier->target != later->target) continue;
            const auto last = earlier->costs.begin() + model.objectives;
            if (!std::equal(earlier->costs.begin(), last, later->costs.begin(), std::less_equal{})) continue;
            require(options.ties && std::equal(earlier->costs.begin(), last, later->costs.begin()),
                    "one path of the front covers another");
        }
    }
}

}  // namespace paretopath::solve
