#include "paretopath/protect/instance.h"

namespace paretopath::protect {

PairInstance::PairInstance(const Model& model)
    : network_(model.network),
      risks_(std::any_cast<const Risks&>(model.problem_data)),
      limits_(model),
      limited_router_(network_, limits_),
      reduced_costs_(network_.arc_count()),
      left_out_(risks_.count()),
      barred_(risks_.count()) {}

bool PairInstance::start(NodeId source, NodeId target, Budget& budget) {
    budget_ = &budget;
    source_ = source;
    target_ = target;
    const Adjacency& backward = network_.backward;
    to_target_.grow(
        network_.node_count, backward, {&target, 1},
        [&](Cost distance, ArcId arc) { return distance + backward.cost(arc)[0]; }, [&] { return must_stop(); });
    const kernels::Dijkstra& distances = to_target_.search;
    arcs_scanned_ = distances.arcs_scanned();
    cheapest_ = distances.tentative(source);
    if (cheapest_ == kInfinite || budget.spent()) return false;

    const Adjacency& arcs = network_.forward;
    for (const NodeId node : distances.reached_nodes()) {
        for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
            const Cost beyond = distances.tentative(arcs.head[arc]);
            const bool useless = beyond == kInfinite || node == target;
            reduced_costs_[arc] = useless ? kInfinite : arcs.cost(arc)[0] + beyond - distances.tentative(node);
        }
    }
    std::ranges::fill(left_out_, 0);
    if (risks_.first_node_risk != kNone)
        left_out_[risks_.first_node_risk + source] = left_out_[risks_.first_node_risk + target] = 1;
    arcs_scanned_ += limits_.start(target, budget);
    std::vector<LinkId> links;
    cheapest_within_limits_ = route_around({}, links);
    if (cheapest_within_limits_ == kInfinite) return false;
    find_unavoidable(std::move(links));
    return !budget.spent();
}

std::size_t PairInstance::bytes() const {
    return to_target_.search.bytes() + tree_.search.bytes() + limits_.bytes() + limited_router_.bytes();
}

bool PairInstance::must_stop() const {
    return budget_->exhausted_after_step([&] { return bytes(); });
}

// Only the risks of the cheapest path, `links`, can be on every path. Each is barred in turn. A path that gets round
// one suspect also clears all other suspects that it lacks.
void PairInstance::find_unavoidable(std::vector<LinkId> links) {
    unavoidable_.clear();
    for (std::vector<RiskId> suspects = risks_on(links); !suspects.empty() && !budget_->exhausted(bytes());) {
        const RiskId risk = suspects.back();
        suspects.pop_back();
        if (route_around({&risk, 1}, links) == kInfinite) {
            unavoidable_.push_back(risk);
        } else {
            suspects = common_risks(suspects, risks_on(links));
        }
    }
    std::ranges::reverse(unavoidable_);
    for (const RiskId risk : unavoidable_) left_out_[risk] = 1;
}

std::vector<RiskId> PairInstance::risks_on(std::span<const LinkId> links) const {
    std::vector<RiskId> found;
    found.reserve(4 * links.size());
    for (const LinkId link : links)
        std::ranges::copy_if(risks_.of(link), std::back_inserter(found), [&](RiskId risk) { return counts(risk); });
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

Cost PairInstance::reduced_cost_if_open(ArcId arc) const {
    const auto barred = [&](RiskId risk) { return barred_[risk] != 0; };
    return std::ranges::any_of(risks_.of(network_.forward.link[arc]), barred) ? kInfinite : reduced_costs_[arc];
}

Cost PairInstance::least_reduced_cost(std::vector<LinkId>& links) {
    const Adjacency& arcs = network_.forward;
    const auto extend = [&](Cost distance, ArcId arc) {
        if (reduced_costs_[arc] == kInfinite ||
            distance + reduced_costs_[arc] >= tree_.search.tentative(arcs.head[arc]))
            return kInfinite;
        return reduced_cost_if_open(arc) == kInfinite ? kInfinite : distance + reduced_costs_[arc];
    };
    tree_.grow(network_.node_count, arcs, {&source_, 1}, extend,
               [&] { return tree_.search.exact(target_) || must_stop(); });
    arcs_scanned_ += tree_.search.arcs_scanned();
    links.clear();
    if (tree_.search.tentative(target_) == kInfinite || budget_->spent()) return kInfinite;
    for (NodeId node = target_; node != source_; node = tree_.parent(node))
        links.push_back(arcs.link[tree_.parent_arc(node)]);
    std::ranges::reverse(links);
    return tree_.search.tentative(target_);
}

Cost PairInstance::route_around(std::span<const RiskId> barred, std::vector<LinkId>& links) {
    for (const RiskId risk : barred) barred_[risk] = 1;
    Cost reduced_cost = least_reduced_cost(links);
    if (reduced_cost != kInfinite && !limits_.admit(source_, links)) {
        reduced_cost = limited_router_.route(
            source_, target_, [&](ArcId arc) { return reduced_cost_if_open(arc); }, *budget_, links);
        arcs_scanned_ += limited_router_.arcs_scanned();
    }
    for (const RiskId risk : barred) barred_[risk] = 0;
    return reduced_cost == kInfinite ? kInfinite : cheapest_ + reduced_cost;
}

std::vector<RiskId> common_risks(const std::vector<RiskId>& a, const std::vector<RiskId>& b) {
    std::vector<RiskId> common;
    common.reserve(std::min(a.size(), b.size()));
    std::ranges::set_intersection(a, b, std::back_inserter(common));
    return common;
}

}  // namespace paretopath::protect
