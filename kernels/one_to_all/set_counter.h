// A sink that keeps only the size of each node's Pareto set, and a digest of its vectors.
#pragma once

#include "kernels/one_to_all/search.h"

namespace paretopath::kernels::one_to_all {

// The value that a cost stands for in one criterion: levels[cost] if there are levels, or else offset + step * cost.
// The digest is of values, so that it does not depend on how a bottleneck was turned into costs. A source's empty path
// has no value in a bottleneck, and counts by its node alone.
struct ValueScale {
    std::span<const std::int64_t> levels;
    std::int64_t offset = 0, step = 1;
};

// The Pareto sets of a whole graph, in numbers. Only nodes with a label count.
struct SetStatistics {
    using Pair = std::array<std::uint64_t, 2>;

    std::uint64_t nodes = 0, labels = 0;
    std::uint64_t digest = 0;   // the sum of a hash of each label's node and values, so it depends on no order
    std::vector<Pair> sizes;    // each size of a set, smallest first, with the number of nodes that have it
    std::vector<Pair> by_hops;  // entry h has the nodes that are h arcs from the nearest source, and their labels
};

class SetCounter final : public LabelSink {
public:
    // There is a scale for each criterion, or none if no digest is wanted. The owners, the graph and the scales' levels
    // must outlive this.
    SetCounter(Owners& owners, const GraphShare& graph, std::vector<ValueScale> scales);

    void begin(std::size_t local_owner) override;
    bool needs_costs() const override { return !scales_.empty(); }
    void take(std::size_t local_owner, const SettledLabels& labels) override;
    std::size_t bytes(std::size_t local_owner) const override;

    // The size of the set at each place of an owner.
    std::span<const std::uint32_t> sizes(std::size_t local_owner) const { return counts_[local_owner].sizes; }
    // The same, with each place's fewest arcs from a source, once summarise() has run.
    std::span<const std::uint32_t> hops(std::size_t local_owner) const { return hops_[local_owner]; }
    // Collective. Sums up the sets of all ranks after a search for this task. Hops are counted along the arcs that
    // meet the task's limits on bottlenecks.
    SetStatistics summarise(const Task& task);

private:
    struct alignas(64) Counts {
        std::vector<std::uint32_t> sizes;
        std::uint64_t digest = 0;
        std::vector<std::uint64_t> hashes;  // of one batch
    };

    // Takes the hashes of some labels' nodes, and the labels' costs.
    std::uint64_t sum_of_hashes(std::span<std::uint64_t> hashes, std::span<const Cost> costs) const;
    std::uint64_t digest(const Task& task) const;

    Owners* owners_;
    const GraphShare* graph_;
    std::vector<ValueScale> scales_;
    std::vector<Counts> counts_;
    std::vector<std::vector<std::uint32_t>> hops_;
};

}  // namespace paretopath::kernels::one_to_all
