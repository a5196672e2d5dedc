#include "paretopath/constrained/limited_search.h"

#include <cassert>

#include "paretopath/search/label_path.h"

namespace paretopath::constrained {

void LimitedSearch::reset() {
    for (const NodeId node : touched_) settled_[node] = {};
    touched_.clear();
    settled_.reserve(network_.node_count);
    arena_.reset();
    labels_.clear();
    costs_.clear();
    queue_.clear();
    batch_.clear();
    implied_ = relaxation_ == nullptr && network_.dimensions() > 2 ? 1 : 0;
    fronts_ = kernels::Fronts<Cost>(isa_, std::max<std::size_t>(2, network_.dimensions() - implied_));
}

Cost LimitedSearch::ceiling() const {
    return relaxation_ != nullptr ? weighted_sum(relaxation_->weights(), incumbent_.ceilings.data())
                                  : incumbent_.ceilings[0];
}

Cost LimitedSearch::estimate(NodeId node, const Cost* costs) const {
    const Cost remaining = relaxation_ != nullptr ? relaxation_->remaining(node) : bounds_.at(0, node);
    if (remaining == kInfinite || !incumbent_.admits(costs)) return kInfinite;
    for (std::uint32_t d = 0; d < network_.dimensions(); ++d) {
        if (bounds_.at(d, node) > incumbent_.ceilings[d] - costs[d]) return kInfinite;
    }
    return remaining + (relaxation_ != nullptr ? weighted_sum(relaxation_->weights(), costs) : costs[0]);
}

std::uint32_t LimitedSearch::add_label(const Label& label, const Cost* costs) {
    if (labels_.size() == kNone) throw std::bad_alloc();
    labels_.push_back(label);
    for (std::uint32_t d = 0; d < network_.dimensions(); ++d) costs_.push_back(costs[d]);
    return static_cast<std::uint32_t>(labels_.size() - 1);
}

void LimitedSearch::expand(const Entry& entry, NodeId target, Counters& work) {
    const std::size_t dimensions = network_.dimensions();
    const NodeId node = labels_[entry.label].node;
    std::array<Cost, kMaxDimensions> here;
    std::array<Cost, kMaxDimensions> next;
    here[1] = next[1] = 0;  // a front has two dimensions at least
    for (std::size_t d = 0; d < dimensions; ++d) here[d] = costs_[entry.label * dimensions + d];
    if (settled_[node].size == 0) touched_.push_back(node);
    if (!fronts_.insert(settled_[node], &here[implied_], arena_)) {
        ++work.labels_dominated;
        return;
    }
    ++work.labels_expanded;
    const Adjacency& arcs = network_.forward;
    const Cost heaviest = ceiling();
    for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
        const NodeId head = arcs.head[arc];
        for (std::size_t d = 0; d < dimensions; ++d) next[d] = here[d] + arcs.cost(arc)[d];
        ++work.labels_made;
        const Cost key = estimate(head, next.data());
        assert(key >= entry.estimate);  // the bounds are consistent
        if (key > heaviest || (settled_[head].size != 0 && fronts_.covers(settled_[head], &next[implied_]))) {
            ++work.labels_dominated;
            continue;
        }
        const std::uint32_t label = add_label({head, entry.label, arcs.link[arc]}, next.data());
        if (head == target) {
            incumbent_.improve(next[0], links_to(labels_, label));
        } else if (key == entry.estimate) {
            batch_.push_back({key, label});  // depth first among equals, which reaches the target soonest
        } else {
            queue_.push({key, label});
        }
    }
}

std::size_t LimitedSearch::bytes() const {
    return bounds_.bytes() + (relaxation_ != nullptr ? relaxation_->bytes() : 0) + queue_.bytes() + arena_.bytes() +
           labels_.capacity() * sizeof(Label) + costs_.capacity() * sizeof(Cost) + batch_.size() * sizeof(Entry);
}

bool LimitedSearch::run(const Query& query, const Lagrangian* relaxation, std::size_t arc_limit, Budget& budget,
                        Counters& work) {
    const PhaseTimer timer(work, Phase::search);
    relaxation_ = relaxation;
    reset();
    constexpr std::array<Cost, kMaxDimensions> kNothing{};
    const std::uint32_t root = add_label({query.source, kNone, kNone}, kNothing.data());
    batch_.push_back({estimate(query.source, kNothing.data()), root});
    for (const std::uint64_t before = work.labels_made;
         !incumbent_.unbeatable && !(batch_.empty() && queue_.empty());) {
        if (batch_.empty()) queue_.pop_least(batch_);
        const Entry entry = batch_.back();
        batch_.pop_back();
        if (entry.estimate > ceiling()) break;
        if (work.labels_made - before > arc_limit || budget.exhausted_after_step([&] { return bytes(); })) return false;
        expand(entry, query.targets[0], work);
    }
    return true;
}

}  // namespace paretopath::constrained
