// The Lagrangian relaxation of the limits, which folds the cost and the limited dimensions into one weighted sum.
//
// Problem    Rule out as many nodes as possible before the label search, and give it a tight heuristic.
// Method     For multipliers m >= 0, the best feasible path costs at least
//                L(m) = min over all paths P of  c_0(P) + sum of m_i * (c_i(P) - U_i),
//            where U are the ceilings (incumbent.h). Cutting planes maximise L: find the lightest path under the
//            weights w = (1, m), choose the m that is best for the paths found so far (multipliers.h), and repeat
//            until a path comes up twice. A path within the ceilings becomes the incumbent. Last, a search from each
//            end keeps the nodes v with d_w(s, v) + d_w(v, t) <= w . U.
// Invariant  Whatever the weights, a path within the ceilings has w . c(P) <= w . U. This test is in integers, with w
//            scaled up; floating point only chooses the weights, so rounding cannot lose a path.
// Cost       An A* search a round, guided by the weighted lower bounds, for at most 9 rounds a dimension.
// Source     With one limit this is the method known as LARAC (Lagrange relaxation based aggregated cost).
#pragma once

#include "paretopath/constrained/incumbent.h"
#include "paretopath/constrained/resumable_astar.h"
#include "paretopath/search/shortest/lower_bounds.h"

namespace paretopath::constrained {

class Lagrangian {
public:
    Lagrangian(const Network& network, const LowerBounds& bounds, Incumbent& incumbent)
        : network_(network), bounds_(bounds), incumbent_(incumbent) {}

    // Chooses the weights and rules out nodes, and may improve the incumbent on the way. Returns whether a label
    // search must follow: false if no path can beat the incumbent, or if the budget runs out.
    bool tighten(NodeId source, NodeId target, Budget& budget, Counters& work);

    const Costs& weights() const { return weights_; }
    // The weighted distance d_w(node, t), or kInfinite for a node that is ruled out.
    Cost remaining(NodeId node) const { return backward_.distance(node); }
    std::size_t bytes() const { return forward_.bytes() + backward_.bytes(); }

private:
    // An arc's weighted sum, or kInfinite if the arc alone passes a ceiling.
    Cost weigh(const Cost* costs) const { return incumbent_.admits(costs) ? weighted_sum(weights_, costs) : kInfinite; }
    Cost ceiling() const { return weighted_sum(weights_, incumbent_.ceilings.data()); }
    // The heuristic of the forward search: the weighted sum of the node's lower bounds. kInfinite if one passes its
    // ceiling.
    Cost potential(NodeId node) const;
    bool search_forward(NodeId goal);
    // Adds the lightest path under the present weights to `paths_`. Returns whether the incumbent may still be beaten.
    bool add_lightest_path(NodeId source, NodeId target, Budget& budget, Counters& work);
    // Sets the weights to those under which `paths_` give the highest bound.
    void reweigh();

    const Network& network_;
    const LowerBounds& bounds_;
    Incumbent& incumbent_;
    Costs weights_;
    std::vector<Costs> paths_;  // the costs of the paths found so far: a cutting plane each
    ResumableAStar forward_, backward_;
    Cost dearest_path_ = kInfinite;  // no simple path costs more; found at first need
};

}  // namespace paretopath::constrained
