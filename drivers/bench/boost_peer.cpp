#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/r_c_shortest_paths.hpp>

#include "drivers/bench/benchmarks.h"
#include "paretopath/base/error.h"

namespace paretopath::bench {
namespace {

// Its labels are fixed arrays, as a careful user would make them.
template <std::size_t Width>
class BoostPeer final : public Solver {
public:
    explicit BoostPeer(const Model& model) : model_(model), graph_(model.network.node_count) {
        const LinkList arcs = model.network.arcs();
        for (ArcId arc = 0; arc < arcs.id.size(); ++arc) boost::add_edge(arcs.tail[arc], arcs.head[arc], arc, graph_);
    }

    void solve(const Query& query, Budget& budget, Answer& answer) override {
        const Network& network = model_.network;
        const auto extend = [&](const Digraph&, Resources& next, const Resources& before, Edge edge) {
            next = before;
            network.extend(next.data(), network.forward.cost(arc_of(edge)));
            return std::equal(model_.limits.begin(), model_.limits.end(), next.begin(), std::greater_equal{});
        };
        const auto dominates = [&](const Resources& a, const Resources& b) {
            return std::equal(a.begin(), a.begin() + network.dimensions(), b.begin(), std::less_equal{});
        };
        for (const NodeId target : query.targets) {
            std::vector<std::vector<Edge>> routes;
            std::vector<Resources> costs;
            boost::r_c_shortest_paths(graph_, get(boost::vertex_index, graph_), get(boost::edge_index, graph_),
                                      query.source, target, routes, costs, Resources{}, extend, dominates,
                                      boost::default_r_c_shortest_paths_allocator(),
                                      Watch{{}, &budget, &answer.work, model_.objectives == 1 ? target : kNone});
            for (const std::vector<Edge>& route : routes) {
                std::vector<LinkId> links;
                for (auto edge = route.rbegin(); edge != route.rend(); ++edge)
                    links.push_back(network.forward.link[arc_of(*edge)]);
                answer.paths.push_back(model_.path_along(query.source, std::move(links)));
            }
        }
        if (budget.spent()) answer.paths.clear();
        keep_front(answer.paths, model_.objectives, kernels::supported_isas().front());
    }

private:
    using Resources = std::array<Cost, Width>;
    using Digraph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property,
                                          boost::property<boost::edge_index_t, ArcId>>;
    using Edge = Digraph::edge_descriptor;

    // With one objective the first label at the target is the answer, so the search ends there.
    struct Watch : boost::default_r_c_shortest_paths_visitor {
        Budget* budget;
        Counters* work;
        NodeId last_stop;

        template <class Queue>
        bool on_enter_loop(const Queue& queue, const Digraph& /*graph*/) {
            ++work->labels_expanded;
            return queue.top()->resident_vertex != last_stop &&
                   !budget->exhausted_after_step([&] { return work->labels_expanded * 2 * sizeof(*queue.top()); });
        }
    };

    ArcId arc_of(Edge edge) const { return get(boost::edge_index, graph_, edge); }

    const Model& model_;
    Digraph graph_;
};

}  // namespace

std::unique_ptr<Solver> make_boost_peer(const Model& model, const Request& request,
                                        const ExecutionContext& /*context*/) {
    const Options given = solve::problem_for(request.problem).options.set_in(request);
    for (const char* name : {"per-target", "ties", "pick", "sample", "sample-paths"}) {
        if (given.has(name)) fail("boost cannot honour {}", dashed(name));
    }
    if (model.network.dimensions() <= 4) return std::make_unique<BoostPeer<4>>(model);
    return std::make_unique<BoostPeer<kMaxDimensions>>(model);
}

}  // namespace paretopath::bench
