// Where a one-to-all search puts its answer. The search itself keeps only what it needs to check new labels.
#pragma once

#include <span>

#include "kernels/one_to_all/partition.h"

namespace paretopath::kernels::one_to_all {

// Some labels of the answer, all at nodes of one owner. They are final.
struct SettledLabels {
    std::span<const Place> places;           // Partition::node_at() gives their nodes
    std::span<const Cost> costs;             // label by label, in all dimensions of the graph and in its order
    std::span<const std::uint32_t> numbers;  // in the PathTree, if the search has one
};

// A rank's owners call a sink at the same time, each for itself.
class LabelSink {
public:
    LabelSink() = default;
    LabelSink(const LabelSink&) = delete;
    LabelSink& operator=(const LabelSink&) = delete;
    virtual ~LabelSink() = default;

    // Forgets the owner's labels. It is called before a search, and again if that starts anew in wider lanes.
    virtual void begin(std::size_t local_owner) = 0;
    // If not, the labels come without their costs.
    virtual bool needs_costs() const { return true; }
    virtual void take(std::size_t local_owner, const SettledLabels& labels) = 0;
    // Follows the labels of one bucket. All that the owner gives later are greater in the leading criterion.
    virtual void end_bucket(std::size_t /*local_owner*/) {}
    // What the sink holds for this owner, which counts toward a memory limit.
    virtual std::size_t bytes(std::size_t local_owner) const = 0;
};

}  // namespace paretopath::kernels::one_to_all
