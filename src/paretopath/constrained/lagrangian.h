// The Lagrangian relaxation: the cost and the limited columns folded into one weighted sum.
//
// Problem    Rule out as many nodes as possible before the label search.
// Method     Cutting planes. Find the lightest path, then the weights under which the paths found so far give the best
//            bound (multipliers.h), and repeat until a path comes up twice. A path that meets the limits becomes the
//            incumbent. Last, search from both ends for the nodes on paths that are light enough.
// Invariant  Whatever the weights, a path within the ceilings (incumbent.h) has a weighted sum no greater than theirs.
//            This test is in integers; floating point only chooses the weights.
// Cost       An A* search a round, guided by the weighted lower bounds, for at most 9 rounds a dimension.
// Source     With one limit this is the method known as LARAC.
#pragma once

#include "paretopath/constrained/incumbent.h"
#include "paretopath/constrained/resumable_astar.h"
#include "paretopath/search/shortest/lower_bounds.h"

namespace paretopath::constrained {

class Lagrangian {
public:
    Lagrangian(const Network& network, const LowerBounds& bounds, Incumbent& incumbent)
        : network_(network), bounds_(bounds), incumbent_(incumbent) {}

    // False if no path can beat the incumbent, or if the budget runs out.
    bool tighten(NodeId source, NodeId target, Budget& budget, Counters& work);

    const Costs& weights() const { return weights_; }
    // The weight of the lightest way on to the target, or kInfinite for a node that is ruled out.
    Cost remaining(NodeId node) const { return backward_.distance(node); }
    std::size_t bytes() const { return forward_.bytes() + backward_.bytes(); }

private:
    Cost weigh(const Cost* costs) const { return incumbent_.admits(costs) ? weighted_sum(weights_, costs) : kInfinite; }
    Cost ceiling() const { return weighted_sum(weights_, incumbent_.ceilings.data()); }
    Cost potential(NodeId node) const;
    bool search_forward(NodeId goal);
    bool add_lightest_path(NodeId source, NodeId target, Budget& budget, Counters& work);
    void reweigh();

    const Network& network_;
    const LowerBounds& bounds_;
    Incumbent& incumbent_;
    Costs weights_;
    std::vector<Costs> paths_;
    ResumableAStar forward_, backward_;
    Cost dearest_path_ = kInfinite;  // no simple path costs more; found at first need
};

}  // namespace paretopath::constrained
