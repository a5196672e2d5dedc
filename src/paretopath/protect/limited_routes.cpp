#include "paretopath/protect/limited_routes.h"

#include <queue>

#include "paretopath/search/label_path.h"

namespace paretopath::protect {

std::size_t PathLimits::start(NodeId target, Budget& budget) {
    limited_.clear();
    for (std::uint32_t d = 0; d < model_.limits.size(); ++d) {
        if (model_.limits[d] < kMaxPathCost) limited_.push_back(d);
    }
    to_target_.resize(std::max(to_target_.size(), limited_.size()));
    const Adjacency& arcs = model_.network.backward;
    std::size_t scanned = 0;
    for (std::size_t i = 0; i < limited_.size(); ++i) {
        kernels::Dijkstra& search = to_target_[i];
        search.start(model_.network.node_count, {&target, 1});
        search.advance(
            arcs.arrays(), [&](Cost distance, ArcId arc) { return distance + arcs.cost(arc)[limited_[i]]; },
            [&] {
                return search.radius() > model_.limits[limited_[i]] ||
                       budget.exhausted_after_step([&] { return bytes(); });
            });
        scanned += search.arcs_scanned();
    }
    return scanned;
}

std::size_t PathLimits::bytes() const {
    std::size_t total = 0;
    for (std::size_t i = 0; i < limited_.size(); ++i) total += to_target_[i].bytes();
    return total;
}

Cost LimitedRouter::route(NodeId source, NodeId target, const ArcLength& length, Budget& budget,
                          std::vector<LinkId>& links) {
    const Adjacency& arcs = network_.forward;
    std::array<Cost, kMaxDimensions> next{};
    labels_.reset(network_.node_count, limits_.count());
    labels_.add({source, kNone, kNone}, next.data());
    arcs_scanned_ = 0;
    using Entry = std::pair<Cost, std::uint32_t>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    const auto bytes_in_use = [&] { return bytes() + 2 * queue.size() * sizeof(Entry); };
    for (queue.emplace(0, 0); !queue.empty() && !budget.exhausted_after_step(bytes_in_use);) {
        const auto [key, id] = queue.top();
        queue.pop();
        const NodeId node = labels_[id].node;
        if (node == target) {
            links = links_to(labels_.all(), id);
            return key;
        }
        if (labels_.dominate(node, labels_.use(id))) continue;
        labels_.settle(id);
        arcs_scanned_ += arcs.end(node) - arcs.begin(node);
        for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
            if (!limits_.extend(labels_.use(id), arc, next.data())) continue;
            if (labels_.dominate(arcs.head[arc], next.data())) continue;
            const Cost added = length(arc);
            if (added == kInfinite) continue;
            const std::uint32_t child = labels_.add({arcs.head[arc], id, arcs.link[arc]}, next.data());
            queue.emplace(key + added, child);
        }
    }
    links.clear();
    return kInfinite;
}

}  // namespace paretopath::protect
