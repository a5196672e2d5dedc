#include "paretopath/constrained/baselines/few_labels.h"

#include <cassert>

#include "paretopath/search/label_path.h"

namespace paretopath::constrained::baselines {

void FewLabels::start(NodeId source) {
    for (const Label& label : labels_) kept_[label.node].clear();
    labels_.clear();
    costs_.clear();
    while (!queue_.empty()) queue_.pop();
    crowded_ = false;
    next_.assign(model_.network.dimensions(), 0);
    offer({{}, source, kNone, kNone});
}

// The check also stops loops: an expanded label stays at its node, and covers any path that returns there.
bool FewLabels::dominated(NodeId node) const {
    return std::ranges::any_of(kept_[node], [&](std::uint32_t old) { return no_worse(costs_of(old), next_.data()); });
}

void FewLabels::offer(const Label& label) {
    std::vector<std::uint32_t>& kept = kept_[label.node];
    std::erase_if(kept, [&](std::uint32_t old) {
        const bool displaced = labels_[old].queued && no_worse(next_.data(), costs_of(old));
        if (displaced) labels_[old].queued = false;
        return displaced;
    });
    if (kept.size() == k_) {
        crowded_ = true;
        const auto worst = std::ranges::max_element(kept, {}, [&](std::uint32_t old) {
            return std::pair(labels_[old].queued, labels_[old].rating.reluctance);
        });
        if (!labels_[*worst].queued || labels_[*worst].rating.reluctance <= label.rating.reluctance) return;
        labels_[*worst].queued = false;
        kept.erase(worst);
    }
    kept.push_back(static_cast<std::uint32_t>(labels_.size()));
    assert(kept.size() <= k_);
    queue_.emplace(label.rating.length, kept.back());
    labels_.push_back(label);
    costs_.insert(costs_.end(), next_.begin(), next_.end());
}

Path FewLabels::path_to(std::uint32_t label) const {
    return {labels_[label].node, links_to(labels_, label), {costs_of(label), costs_of(label) + next_.size()}, {}};
}

}  // namespace paretopath::constrained::baselines
