// Topology sampling, a heuristic: search only the links of the k best paths by each criterion to each target.
//
// With --sample-paths those paths themselves are filtered to a front, which is the plain baseline of Xu et al.
// Source  Xu et al., IEEE Access 2023, section IV-C.
#include "paretopath/base/error.h"
#include "paretopath/pareto/variants/variants.h"
#include "paretopath/search/k_shortest/path_ranking.h"

namespace paretopath::pareto {
namespace {

// Returns the network with the costs of one dimension alone.
Network only_dimension(const Network& network, std::uint32_t dimension) {
    Network single = network;
    single.bottlenecks = network.is_bottleneck(dimension) ? 1 : 0;
    const auto project = [&](Adjacency& arcs) {
        Costs costs(network.arc_count());
        for (ArcId arc = 0; arc < costs.size(); ++arc) costs[arc] = arcs.cost(arc)[dimension];
        arcs.costs = std::move(costs);
        arcs.dimensions = 1;
    };
    project(single.forward);
    if (network.directed) project(single.backward);
    if (!network.directed) single.backward = single.forward;
    return single;
}

class Sampled final : public Solver {
public:
    Sampled(FactoryFor<ParetoOptions> make, const Model& model, const ParetoOptions& options,
            const ExecutionContext& context)
        : model_(model),
          isa_(*context.isa),
          sample_(model),
          count_(options.sample ? *options.sample : *options.sample_paths),
          solver_(options.sample ? make(sample_, options, context) : nullptr),
          rankings_(model.objectives) {
        for (std::uint32_t d = 0; d < model.objectives; ++d)
            rankings_[d].prepare(only_dimension(model.network.reversed(), d), 1, {});
    }

    void solve(const Query& query, Budget& budget, Answer& answer) override {
        Budget::Hold held(budget);
        std::vector<Path> paths = best_by_each_criterion(query, budget, held);
        if (paths.empty() || budget.spent()) return;
        if (solver_) {
            sample_.network = network_of(paths);
            sample_.contraction = std::make_shared<LazyContraction>();
            solver_->solve(query, budget, answer);
        } else {
            for (Path& path : paths) path = model_.path_along(query.source, std::move(path.links));
            std::erase_if(paths, [&](const Path& path) { return !model_.within_limits(path.costs); });
            keep_front(paths, model_.objectives, isa_);
            answer.paths = std::move(paths);
        }
        answer.status = answer.paths.empty() ? Status::unknown : Status::approximate;
        answer.reason = fmt::format("only the {} best paths by each criterion to each target were {}", count_,
                                    solver_ ? "searched, and their links" : "considered");
    }

private:
    // Returns the best paths by each criterion to each target, of which only the links are valid. They are ranked
    // backward, so that all targets share one tree from the source.
    std::vector<Path> best_by_each_criterion(const Query& query, Budget& budget, Budget::Hold& held) {
        std::vector<Path> paths;
        for (PathRanking& ranking : rankings_) {
            for (const NodeId target : query.targets) {
                target == query.targets[0] ? ranking.start(target, query.source) : ranking.start_again(target);
                for (Path& path : ranking.take(count_, budget)) {
                    std::ranges::reverse(path.links);
                    held.add(bytes_of(path));
                    paths.push_back(std::move(path));
                }
            }
        }
        return paths;
    }

    // Returns the network that has only the links of these paths.
    Network network_of(const std::vector<Path>& paths) const {
        std::vector<LinkId> links;
        for (const Path& path : paths) links.insert(links.end(), path.links.begin(), path.links.end());
        std::ranges::sort(links);
        links.erase(std::unique(links.begin(), links.end()), links.end());
        const Network& whole = model_.network;
        const Adjacency& arcs = whole.forward;
        LinkList list{whole.dimensions()};
        for (const LinkId link : links) {
            for (const NodeId from : {model_.graph.tail[link], model_.graph.head[link]}) {
                const ArcId arc = arcs.arc_of(from, link);
                if (arc < arcs.end(from) && arcs.link[arc] == link)
                    list.add(from, arcs.head[arc], link, arcs.cost(arc));
                if (!whole.directed) break;
            }
        }
        return {whole.node_count, whole.directed, whole.bottlenecks, list};
    }

    const Model& model_;
    const kernels::Isa& isa_;
    Model sample_;
    std::uint64_t count_;
    std::unique_ptr<Solver> solver_;
    std::vector<PathRanking> rankings_;
};

}  // namespace

std::unique_ptr<Solver> make_sampled(FactoryFor<ParetoOptions> make, const Model& model, const ParetoOptions& options,
                                     const ExecutionContext& context) {
    return std::make_unique<Sampled>(make, model, options, context);
}

}  // namespace paretopath::pareto
