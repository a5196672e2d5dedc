#include "paretopath/plan/baselines/label_correcting.h"

#include <cassert>

#include "paretopath/search/label_path.h"

namespace paretopath::plan::baselines {

bool LabelCorrecting::dominated_at(NodeId node, std::size_t dimensions) const {
    return std::ranges::any_of(kept_[node], [&](std::uint32_t old) {
        return std::equal(costs_of(old), costs_of(old) + dimensions, next_.begin(), std::less_equal{});
    });
}

void LabelCorrecting::keep(const Label& label) {
    if (labels_.size() == kNone) throw std::bad_alloc();
    assert(!dominated_at(label.node, next_.size()));
    std::erase_if(kept_[label.node], [&](std::uint32_t old) {
        labels_[old].alive = !std::equal(next_.begin(), next_.end(), costs_of(old), std::less_equal{});
        return !labels_[old].alive;
    });
    kept_[label.node].push_back(static_cast<std::uint32_t>(labels_.size()));
    labels_.push_back(label);
    for (const Cost cost : next_) costs_.push_back(cost);
}

std::vector<Path> LabelCorrecting::run(const PlanRequest& request, const std::vector<bool>& usable, Budget& budget,
                                       Counters& work) {
    for (const Label& label : labels_) kept_[label.node].clear();
    labels_.clear();
    costs_.clear();
    next_.assign(network_.dimensions(), 0);
    keep({request.source, kNone, kNone});
    const Adjacency& arcs = network_.forward;
    const auto bytes = [&] { return labels_.capacity() * sizeof(Label) + costs_.capacity() * sizeof(Cost); };
    for (std::uint32_t id = 0; id < labels_.size(); ++id) {
        const NodeId node = labels_[id].node;
        if (!labels_[id].alive || node == request.target) continue;
        ++work.labels_expanded;
        for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
            if (budget.exhausted_after_step(bytes)) return {};
            if (!usable[arcs.link[arc]]) continue;
            ++work.labels_made;
            for (std::uint32_t d = 0; d < arcs.dimensions; ++d)
                next_[d] = network_.combine(d, costs_of(id)[d], arcs.cost(arc)[d]);
            if (!covers(next_, request.limits, next_.size()) || dominated_at(request.target, objectives_) ||
                dominated_at(arcs.head[arc], next_.size())) {
                ++work.labels_dominated;
            } else {
                keep({arcs.head[arc], id, arcs.link[arc]});
            }
        }
    }
    std::vector<Path> paths;
    for (const std::uint32_t id : kept_[request.target])
        paths.push_back({request.target, links_to(labels_, id), {costs_of(id), costs_of(id) + next_.size()}, {}});
    return paths;
}

}  // namespace paretopath::plan::baselines
