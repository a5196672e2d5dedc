#include "paretopath/solve/verify/verify.h"

#include <algorithm>
#include <set>
#include <tuple>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/solve/verify/verify_front.h"

namespace paretopath::solve {
namespace {

// Verifies that every path is sound and listed once, best first, and calls check(path) for each. Of a table's paths
// none is kept, so `check` must see to it that none is listed twice.
template <class Check>
std::size_t verify_in_order(const Model& model, const Query& query, const Answer& answer, Budget& budget,
                            const Check& check) {
    const auto by_route = [](const Path* a, const Path* b) {
        return std::tie(a->source, a->target, a->links) < std::tie(b->source, b->target, b->links);
    };
    std::set<const Path*, decltype(by_route)> seen(by_route);
    Costs before;  // the criteria of the previous path
    PathReader paths(answer);
    return verify_each(paths.left(), budget, [&](std::size_t) {
        const Path& path = paths.current();
        verify_path(model, query, path);
        if (answer.table.empty()) require(seen.insert(&path).second, "a path is listed twice");
        const auto criteria = std::span(path.costs).first(model.objectives);
        require(!std::ranges::lexicographical_compare(criteria, before), "the paths are not best first");
        before.assign(criteria.begin(), criteria.end());
        check(path);
        paths.advance();
    });
}

}  // namespace

void reject(std::string_view what) { throw CheckFailed(fmt::format("verification failed: {}", what)); }

std::size_t verify_ranked(const Model& model, const RankedOptions& options, const Query& query, const Answer& answer,
                          Budget& budget) {
    require(answer.paths.size() <= options.k, "there are more paths than asked for");
    return verify_in_order(model, query, answer, budget, [](const Path&) {});
}

std::size_t verify_disjoint(const Model& model, const DisjointOptions& options, const Query& query,
                            const Answer& answer, Budget& budget) {
    std::set<LinkId> links;
    std::set<NodeId> nodes;
    return verify_in_order(model, query, answer, budget, [&](const Path& path) {
        const Path& first = answer.paths[0];
        if (first.links.empty()) return;
        const NodeId source = first.start(query);
        require(answer.paths.size() == options.k, "there are not as many paths as asked for");
        for (const LinkId link : path.links) require(links.insert(link).second, "two paths share a link");
        require(path.start(query) == source, "two paths start at different sources");
        for (const NodeId node : nodes_along(model.graph, source, path.links)) {
            const bool inner = node != source && node != path.target;
            require(!inner || nodes.insert(node).second || !options.node_disjoint, "two paths share a node");
        }
        require(options.mode == DisjointOptions::Mode::min_sum || path.costs == first.costs,
                "the paths are not equally good");
    });
}

std::size_t verify_constrained(const Model& model, const ConstrainedOptions& /*options*/, const Query& query,
                               const Answer& answer, Budget& budget) {
    const std::size_t checked = verify_in_order(model, query, answer, budget, [](const Path&) {});
    require(answer.status != Status::complete || answer.paths.size() == 1, "an exact answer is not one path");
    return checked;
}

std::size_t verify_pareto(const Model& model, const ParetoOptions& options, const Query& query, const Answer& answer,
                          Budget& budget) {
    FrontCheck front(PathReader(answer, PathReader::Need::values),
                     {model.objectives, options.fronts != ParetoOptions::Fronts::merged, options.ties});
    return verify_in_order(model, query, answer, budget, [&](const Path& path) { front.verify(path); });
}

}  // namespace paretopath::solve
