// One query of `protect`, prepared for the pair searches.
//
// d(v) is the distance from v to the target. An arc's *reduced cost* is w(u, v) + d(v) - d(u), which is never
// negative. A path costs d(source) plus the reduced costs of its arcs, so a search on reduced costs is A* with the
// heuristic d. A risk that every path within the limits has is *unavoidable*. The searches leave such risks out, and
// the failure of the two end nodes too; the other risks *count*.
#pragma once

#include "paretopath/model/model.h"
#include "paretopath/protect/limited_routes.h"
#include "paretopath/protect/risks/risks.h"
#include "paretopath/search/shortest/shortest_path_tree.h"

namespace paretopath::protect {

class PairInstance {
public:
    explicit PairInstance(const Model& model);

    // Finds the distances, reduced costs and unavoidable risks of a query. Returns false if the target cannot be
    // reached within the limits, or if the budget runs out. The budget serves the whole query. Once it is spent, no
    // result of the work that was in progress may be trusted.
    bool start(NodeId source, NodeId target, Budget& budget);
    Budget& budget() const { return *budget_; }
    std::size_t bytes() const;

    const Network& network() const { return network_; }
    const Risks& risks() const { return risks_; }
    NodeId source() const { return source_; }
    NodeId target() const { return target_; }
    const PathLimits& limits() const { return limits_; }
    // The cost of the cheapest path, with the limits ignored.
    Cost cheapest() const { return cheapest_; }
    Cost cheapest_within_limits() const { return cheapest_within_limits_; }
    // The node's next link in the tree of shortest paths. kNone at the target, and at a node that cannot reach it.
    LinkId link_towards_target(NodeId node) const {
        const bool in_tree = node != target_ && to_target_.search.tentative(node) != kInfinite;
        return in_tree ? network_.backward.link[to_target_.parent_arc(node)] : kNone;
    }
    // The arc's reduced cost, or kInfinite if the arc leaves the target or its head cannot reach the target.
    Cost reduced_cost(ArcId arc) const { return reduced_costs_[arc]; }

    const std::vector<RiskId>& unavoidable() const { return unavoidable_; }
    bool counts(RiskId risk) const { return left_out_[risk] == 0; }
    // The risks of these links that count, sorted.
    std::vector<RiskId> risks_on(std::span<const LinkId> links) const;

    // Finds the cheapest path within the limits that has none of the barred risks, writes it to `links`, and returns
    // its cost. Returns kInfinite if there is no such path, or if the budget runs out.
    Cost route_around(std::span<const RiskId> barred, std::vector<LinkId>& links);
    std::size_t arcs_scanned() const { return arcs_scanned_; }

private:
    void find_unavoidable(std::vector<LinkId> links);
    // The arc's reduced cost, or kInfinite if its link has a barred risk.
    Cost reduced_cost_if_open(ArcId arc) const;
    // Like route_around(), but it ignores the limits, and returns the path's reduced cost.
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
    std::vector<std::uint8_t> left_out_, barred_;  // by risk
    std::size_t arcs_scanned_ = 0;
};

// Makes `values` hold `count` copies of a value. That can take gigabytes, so it fills in pieces, and returns false if
// the budget runs out.
template <class T>
bool fill_within(Budget& budget, std::vector<T>& values, std::size_t count, T value) {
    constexpr std::size_t kBetweenLooks = 1 << 18;
    values.clear();
    values.reserve(count);
    while (values.size() < count && !budget.exhausted(values.size() * sizeof(T)))
        values.resize(std::min(count, values.size() + kBetweenLooks), value);
    return !budget.spent();
}

// The intersection of two sorted lists of risks.
std::vector<RiskId> common_risks(const std::vector<RiskId>& a, const std::vector<RiskId>& b);

}  // namespace paretopath::protect
