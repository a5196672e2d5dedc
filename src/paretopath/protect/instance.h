// One query as every pair search sees it: distances to the target, and the risks that are worth avoiding.
#pragma once

#include "paretopath/model/model.h"
#include "paretopath/protect/limited_routes.h"
#include "paretopath/protect/risks/risks.h"
#include "paretopath/search/shortest/dijkstra.h"

namespace paretopath::protect {

class PairInstance {
public:
    explicit PairInstance(const Model& model);

    // False if the target cannot be reached within the limits, or if the budget runs out. The budget serves the whole
    // query, and once it is spent nothing that was worked out since the last look at it can be trusted.
    bool start(NodeId source, NodeId target, Budget& budget);
    Budget& budget() const { return *budget_; }
    std::size_t bytes() const;

    const Network& network() const { return network_; }
    const Risks& risks() const { return risks_; }
    NodeId source() const { return source_; }
    NodeId target() const { return target_; }
    const PathLimits& limits() const { return limits_; }
    Cost cheapest() const { return cheapest_; }  // whatever the limits
    Cost cheapest_within_limits() const { return cheapest_within_limits_; }
    // In the tree of shortest paths; kNone at the target and where it cannot be reached.
    LinkId link_towards_target(NodeId node) const {
        const bool in_tree = node != target_ && to_target_.search.tentative(node) != kInfinite;
        return in_tree ? network_.backward.link[to_target_.parent_arc(node)] : kNone;
    }
    // What taking the arc adds to the cost of the cheapest path; kInfinite if it does not lead on to the target.
    Cost reduced_cost(ArcId arc) const { return reduced_costs_[arc]; }

    // Risks that every path within the limits has. The searches leave them out, as they do the failure of an end node.
    const std::vector<RiskId>& unavoidable() const { return unavoidable_; }
    bool counts(RiskId risk) const { return left_out_[risk] == 0; }
    std::vector<RiskId> risks_on(std::span<const LinkId> links) const;  // those that count, sorted

    // The cost of the cheapest path within the limits that has none of these risks. kInfinite if there is none, or if
    // the budget runs out.
    Cost route_around(std::span<const RiskId> barred, std::vector<LinkId>& links);
    std::size_t arcs_scanned() const { return arcs_scanned_; }

private:
    void find_unavoidable(std::vector<LinkId> links);
    Cost reduced_cost_if_open(ArcId arc) const;
    Cost least_reduced_cost(std::vector<LinkId>& links);
    bool must_stop() const;

    const Network& network_;
    const Risks& risks_;
    NodeId source_ = 0, target_ = 0;
    Budget* budget_ = nullptr;
    PathLimits limits_;
    LimitedRouter limited_router_;
    Cost cheapest_ = 0, cheapest_within_limits_ = 0;
    ShortestPathTree to_target_, tree_;
    std::vector<Cost> reduced_costs_;
    std::vector<RiskId> unavoidable_;
    std::vector<std::uint8_t> left_out_, barred_;
    std::size_t arcs_scanned_ = 0;
};

// Makes `values` so many copies of one value. That can be gigabytes, so it watches the budget; false if that runs out.
template <class T>
bool fill_within(Budget& budget, std::vector<T>& values, std::size_t count, T value) {
    constexpr std::size_t kBetweenLooks = 1 << 18;
    values.clear();
    values.reserve(count);
    while (values.size() < count && !budget.exhausted(values.size() * sizeof(T)))
        values.resize(std::min(count, values.size() + kBetweenLooks), value);
    return !budget.spent();
}

std::vector<RiskId> common_risks(const std::vector<RiskId>& a, const std::vector<RiskId>& b);

}  // namespace paretopath::protect
