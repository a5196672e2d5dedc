#include "paretopath/search/k_shortest/ranking.h"

#include <new>

namespace paretopath::inline search {

void Ranking::prepare(const Network& network, std::uint32_t objectives, const Costs& limits) {
    const bool same = network.forward.first.data() == network_.forward.first.data() &&
                      network.forward.costs.data() == network_.forward.costs.data();
    if (method_ && same && objectives == objectives_ && limits == limits_) return;
    method_.reset();
    network_ = network;
    objectives_ = objectives;
    limits_ = limits;
    // The dearest walk compared is a simple prefix followed by a shortest path.
    method_ = make_(Packing(network, objectives, 2), network, limits);
}

void Ranking::start(NodeId source, NodeId target) {
    target_ = target;
    method_->work = {};
    method_->start(source, target);
}

std::optional<Path> Ranking::next(Budget& budget) {
    const std::vector<ArcId>* arcs = method_->next(budget);
    if (arcs == nullptr) return std::nullopt;
    Path path{target_, *arcs, Costs(network_.dimensions()), {}};
    for (std::uint32_t d = 0; d < network_.dimensions(); ++d) {
        Cost cost = 0;
        for (const ArcId arc : *arcs) cost = network_.combine(d, cost, network_.forward.cost(arc)[d]);
        path.costs[d] = cost;
    }
    for (LinkId& link : path.links) link = network_.forward.link[link];
    return path;
}

std::vector<Path> Ranking::take(std::uint64_t count, Budget& budget) {
    std::vector<Path> paths;
    Budget::Hold held(budget);
    try {
        while (paths.size() < count) {
            std::optional<Path> path = next(budget);
            if (!path) break;
            held.add(bytes_of(*path));
            paths.push_back(std::move(*path));
        }
    } catch (const std::bad_alloc&) {
        budget.run_out_of_memory();  // the paths so far are still the best
    }
    return paths;
}

}  // namespace paretopath::inline search
