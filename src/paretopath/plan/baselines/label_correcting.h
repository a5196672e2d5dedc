// The dynamic program that `per-step` runs for one start time.
//
// Problem    The Pareto paths within limits, over the services that fit at that start.
// Method     Labels wait in a queue, first in first out. A new one is dropped if it breaks a limit, or if a label
//            at its node or a path to the target dominates it; otherwise it removes the labels there that it dominates.
// Invariant  No label kept at a node dominates another there. Only when the queue is empty are they the front.
// Cost       Each label is compared with those of its node. A label may be expanded and then turn out to be dominated.
// Source     Bhat et al., Computer Networks 138 (2018), section 4.1.
#pragma once

#include "paretopath/plan/planner.h"

namespace paretopath::plan::baselines {

class LabelCorrecting {
public:
    explicit LabelCorrecting(const Offers& offers)
        : network_(offers.network), objectives_(offers.objectives), kept_(offers.network.node_count) {}

    // The paths over usable links that no other dominates in all dimensions.
    std::vector<Path> run(const PlanRequest& request, const std::vector<bool>& usable, Budget& budget, Counters& work);

private:
    struct Label {
        NodeId node;
        std::uint32_t parent;
        LinkId link;
        bool alive = true;
    };

    const Cost* costs_of(std::uint32_t label) const { return &costs_[std::size_t{label} * next_.size()]; }
    bool dominated_at(NodeId node, std::size_t dimensions) const;
    void keep(const Label& label);

    const Network& network_;
    std::uint32_t objectives_;
    std::vector<std::vector<std::uint32_t>> kept_;  // by node
    std::vector<Label> labels_;
    Costs costs_, next_;
};

}  // namespace paretopath::plan::baselines
