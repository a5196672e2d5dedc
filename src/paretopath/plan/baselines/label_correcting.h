// The dynamic program that `per-step` runs for one start time.
//
// Problem    The Pareto paths within limits, over the services that fit at that start.
// Method     Label correcting: labels wait in a queue, first in first out, with no heuristic. A new label is dropped
//            if it breaks a limit, or if a label at its node or at the target covers it. Otherwise it removes the
//            labels of its node that it dominates.
// Invariant  No label kept at a node dominates another there. They are the node's front only once the queue is empty.
// Cost       Each label is compared with those of its node. A label may be expanded and then turn out to be dominated.
// Source     Bhat et al., Computer Networks 138 (2018), section 4.1.
#pragma once

#include "paretopath/plan/planner.h"

namespace paretopath::plan::baselines {

class LabelCorrecting {
public:
    explicit LabelCorrecting(const Offers& offers)
        : network_(offers.network), objectives_(offers.objectives), kept_(offers.network.node_count) {}

    // Returns the paths over the `usable` links that no other dominates, among them the front of the objectives.
    // Returns none if the budget runs out.
    std::vector<Path> run(const PlanRequest& request, const std::vector<bool>& usable, Budget& budget, Counters& work);

private:
    struct Label {
        NodeId node;
        std::uint32_t parent;
        LinkId link;
        bool alive = true;
    };

    const Cost* costs_of(std::uint32_t label) const { return &costs_[std::size_t{label} * next_.size()]; }
    // Whether a label at the node covers the costs in `next_`, in the first so many dimensions.
    bool dominated_at(NodeId node, std::size_t dimensions) const;
    // Queues a label with the costs in `next_`, and removes those at its node that it dominates.
    void keep(const Label& label);

    const Network& network_;
    std::uint32_t objectives_;
    std::vector<std::vector<std::uint32_t>> kept_;  // by node
    std::vector<Label> labels_;
    Costs costs_, next_;
};

}  // namespace paretopath::plan::baselines
