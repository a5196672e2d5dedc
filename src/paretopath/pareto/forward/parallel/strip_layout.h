// Cuts the nodes of a search into strips of about equal work, from the far side of the source down to the targets.
//
// Method     An arc's detour is what it adds to a label's key. The nodes are ordered by their bound on the lead, and
//            then lifted until no arc whose detour is below a lookahead leads uphill. The nodes that one node has
//            lifted stay with it, and cuts fall only between such groups. The work of each node is taken from an
//            earlier search under the same bounds, or from this one so far.
// Invariant  A label that goes from a strip to an earlier one gains at least that feeder's lookahead, which is
//            positive. The targets are in the last strip, and the nodes that the bounds have not reached in the first.
//            From each strip a chain of feeders without any lookahead leads to the last.
// Cost       A sort and two scans of the bounds' region, once for these bounds; then a scan of its arcs for each cut.
#pragma once

#include "paretopath/pareto/task.h"
#include "paretopath/search/shortest/lower_bounds.h"

namespace paretopath::pareto {

using StripId = std::uint8_t;

// A strip whose labels can come into another, and the least that their keys gain on the way.
struct Feeder {
    std::size_t strip;
    Cost lookahead;
};

class StripLayout {
public:
    static constexpr std::size_t kMostStrips = 256;

    struct Work {
        NodeId node;
        std::uint32_t expanded;
    };

    // The engine cuts an arc's detour to this.
    explicit StripLayout(Cost longest_step) : longest_step_(longest_step) {}

    // About as many as a cut has to scan.
    static std::size_t region_arcs(const SearchTask& task, const LowerBounds& bounds);
    bool is_ordered_for(const LowerBounds& bounds) const { return ordered_for_ == bounds.version(); }

    // Into at most so many. The lead must be a sum.
    void cut(const SearchTask& task, const LowerBounds& bounds, std::span<const Work> work, std::size_t strips,
             TaskPool& pool);

    // For each strip.
    const std::vector<std::vector<Feeder>>& feeders() const { return feeders_; }
    const StripId* strip_of_nodes() const { return strip_of_.data(); }
    Cost lookahead() const { return lookahead_; }

private:
    // An arc between two groups.
    struct Crossing {
        std::uint32_t from, to;
        Cost detour;
    };

    Cost detour(NodeId tail, NodeId head, const Cost* cost) const;
    void order_region(TaskPool& pool);
    Cost typical_detour() const;
    void lift();
    void lift_into(std::uint32_t group, NodeId node);
    void list_crossings(TaskPool& pool);
    std::vector<double> weigh_groups(std::span<const Work> work) const;
    double weight_of(const Work& work) const;
    bool too_coarse(std::span<const double> weights, std::span<const Work> work, std::size_t strips) const;
    void find_feeders(std::span<const StripId> strip_of_group);

    Cost longest_step_;
    const SearchTask* task_ = nullptr;
    const LowerBounds* bounds_ = nullptr;
    LowerBounds::Version ordered_for_;
    std::vector<NodeId> order_;  // the region, highest first
    Cost lookahead_ = 0;
    // Group 0 is all that lies outside the region, and the last has the targets.
    std::uint32_t groups_ = 0;
    kernels::ZeroedArray<std::uint32_t> group_of_;
    std::vector<NodeId> lifted_;
    std::vector<std::vector<Crossing>> crossings_;  // as the tasks found them

    kernels::ZeroedArray<StripId> strip_of_;
    std::vector<std::vector<Feeder>> feeders_;
};

}  // namespace paretopath::pareto
