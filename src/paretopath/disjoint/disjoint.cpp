// The default for `disjoint`.
//
// Problem    k paths that share no link, or no inner node. By --mode they have the least total, or each is a best path
//            by priority, or each is best in every criterion at once.
// Method     One minimum-cost flow (flow.h) serves all three modes.
// Invariant  No unit of the flow is cheaper than the one before, so k disjoint best paths exist exactly if the k-th
//            unit is no dearer than the first. If any path is best in every criterion, the best paths by priority are
//            such paths, so it is enough to test the first.
// Cost       k runs of Dijkstra's algorithm; for `all-criteria`, one more for each further criterion.
// Source     The modes `shortest` and `all-criteria` are the problems of Dinitz, Dolev and Kumar.
#include "kernels/backward_search/dijkstra.h"
#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/disjoint/algorithms.h"
#include "paretopath/disjoint/flow.h"

namespace paretopath::disjoint {
namespace {

class Disjoint final : public Solver {
public:
    Disjoint(const Model& model, const DisjointOptions& options, Confinement confine)
        : model_(model),
          wanted_(options.k),
          mode_(options.mode),
          node_disjoint_(options.node_disjoint),
          confine_(confine) {
        if (model.limited()) {
            fail(
                "disjoint cannot honour a limit on a sum or a product, which makes it NP-hard; --link-max limits each "
                "link");
        }
        if (confine == nullptr) flow_ = make_flow(model.network, node_disjoint_);
    }

    void solve(const Query& query, Budget& budget, Answer& answer) override {
        const PhaseTimer timer(answer.work, Phase::search);
        const NodeId target = query.targets[0];
        if (query.source == target) return answer.paths.push_back(model_.path_along(target, {}));
        if (confine_ != nullptr)
            flow_ = make_flow(confine_(model_.network, query.source, target, budget), node_disjoint_);
        flow_->start(query.source, target);
        std::uint64_t found = 0;
        while (found < wanted_ && flow_->augment(mode_ != Mode::min_sum, budget, answer.work)) {
            ++found;
            if (found > 1 || mode_ != Mode::all_criteria) continue;
            answer.reason = why_none_is_best(query, paths(query).front(), budget);
            if (!answer.reason.empty()) return answer.fields.push_back(literal_field("available", "0"));
        }
        if (budget.spent()) return;
        if (found == wanted_) {
            answer.paths = paths(query);
            return;
        }
        answer.fields.push_back(literal_field("available", std::to_string(found)));
        if (found > 0) explain_shortage(found, answer);
    }

private:
    using Mode = DisjointOptions::Mode;

    std::vector<Path> paths(const Query& query) const {
        std::vector<Path> all;
        for (std::vector<LinkId>& walk : flow_->walks()) {
            cut_loops(model_.graph, query.source, walk);
            all.push_back(model_.path_along(query.source, std::move(walk)));
        }
        sort_best_first(all);
        return all;
    }

    // Names a criterion in which some path beats `best`, the best path by priority. Empty if there is no such
    // criterion.
    std::string why_none_is_best(const Query& query, const Path& best, Budget& budget) {
        const Adjacency& arcs = model_.network.forward;
        for (std::uint32_t d = 1; d < model_.objectives; ++d) {
            single_.start(model_.network.node_count, {&query.source, 1});
            single_.advance(
                arcs.arrays(), [&](Cost distance, ArcId arc) { return distance + arcs.cost(arc)[d]; },
                [&] {
                    return single_.exact(best.target) || budget.exhausted_after_step([&] { return single_.bytes(); });
                });
            if (single_.tentative(best.target) >= best.costs[d]) continue;
            const Criterion& criterion = model_.criteria[d];
            return fmt::format(
                "no path is best in every criterion: the best by priority has {} {}, where {} is possible",
                quote(criterion.name), criterion.value_text(best.costs[d]),
                criterion.value_text(single_.tentative(best.target)));
        }
        return "";
    }

    // Adds to the answer a minimum cut, as the reason why only `found` paths exist.
    void explain_shortage(std::uint64_t found, Answer& answer) const {
        const Graph& graph = model_.graph;
        const Flow::Cut cut = flow_->cut();
        Field links{"cut_links", Field::literal, {}};
        Field nodes{"cut_nodes", Field::list, {}};
        std::vector<std::string> named;
        for (const NodeId node : cut.nodes) {
            nodes.values.push_back(graph.nodes.name(node));
            named.push_back("node " + quote(nodes.values.back()));
        }
        for (const LinkId link : cut.links) {
            links.values.push_back(std::to_string(graph.position(link)));
            named.push_back(fmt::format("link {} ({} to {})", graph.position(link),
                                        quote(graph.nodes.name(graph.tail[link])),
                                        quote(graph.nodes.name(graph.head[link]))));
        }
        links.values = {"[" + join(links.values, ", ") + "]"};
        answer.fields.insert(answer.fields.end(), {links, nodes});
        const std::string_view kind = mode_ == Mode::min_sum ? "" : "best ";
        answer.reason = fmt::format("only {} {}-disjoint {}{}, not {}: every {}path uses {}", found,
                                    node_disjoint_ ? "node" : "link", kind, found == 1 ? "path exists" : "paths exist",
                                    wanted_, kind, join(named, " or "));
    }

    const Model& model_;
    std::uint64_t wanted_;
    Mode mode_;
    bool node_disjoint_;
    Confinement confine_;
    std::unique_ptr<Flow> flow_;
    kernels::Dijkstra single_;
};

}  // namespace

std::unique_ptr<Solver> make_flow_disjoint(const Model& model, const DisjointOptions& options,
                                           const ExecutionContext& /*context*/) {
    return std::make_unique<Disjoint>(model, options, nullptr);
}

std::unique_ptr<Solver> make_confined_disjoint(const Model& model, const DisjointOptions& options,
                                               Confinement confine) {
    return std::make_unique<Disjoint>(model, options, confine);
}

}  // namespace paretopath::disjoint
