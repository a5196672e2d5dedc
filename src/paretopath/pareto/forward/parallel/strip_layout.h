// Cuts the nodes of a forward search into strips of about equal work, from the far side of the source down to the
// targets. Labels mostly flow that way, so the strips form a pipeline (strip_scheduler.h).
//
// Method     Here an arc's reduced cost is that of the leading criterion, which is what the arc adds to a label's key.
//            The region is the set of nodes that the heuristic's search has reached. Its nodes are ordered by falling
//            heuristic, and then lifted: a node joins the group of an earlier node if it has an arc to that node whose
//            reduced cost is below a chosen threshold. Cuts fall only between groups. The work of each node is taken
//            from an earlier search to the same targets, or from this one so far.
// Invariant  A label that goes from a strip to an earlier one gains at least that threshold, which is
//            positive. The targets are in the last strip, and the nodes outside the region in the first. From each
//            strip a chain of feeders with a lookahead of zero leads to the last.
// Cost       A sort and two scans of the region whenever the bounds have grown; then a scan of its arcs for each cut.
#pragma once

#include "paretopath/pareto/task.h"
#include "paretopath/search/shortest/lower_bounds.h"

namespace paretopath::pareto {

using StripId = std::uint8_t;

// A strip that another strip must wait for: the other may work only on keys below this one's clock plus the lookahead.
// Mostly that is because labels come from here, and the lookahead is the least that their keys gain on the way. Some
// feeders send no labels, and only keep a strip from falling behind the last one or running far ahead of the next.
struct Feeder {
    std::size_t strip;
    Cost lookahead;
};

class StripLayout {
public:
    static constexpr std::size_t kMostStrips = 256;

    // The number of labels that a search has expanded at a node.
    struct Work {
        NodeId node;
        std::uint32_t expanded;
    };

    // Labels hold no reduced cost above `largest_reduced_cost`, so no lookahead may count on more.
    explicit StripLayout(Cost largest_reduced_cost) : largest_reduced_cost_(largest_reduced_cost) {}

    // Estimates the number of arcs that a cut has to scan.
    static std::size_t region_arcs(const SearchTask& task, const LowerBounds& bounds);
    // Whether an earlier cut has ordered the region of these bounds, which makes the next cut cheap.
    bool is_ordered_for(const LowerBounds& bounds) const { return ordered_for_ == bounds.version(); }

    // Cuts the nodes into at most `strips` strips that share `work` evenly. The leading criterion must be a sum.
    void cut(const SearchTask& task, const LowerBounds& bounds, std::span<const Work> work, std::size_t strips,
             TaskPool& pool);

    // For each strip, the strips that feed it.
    const std::vector<std::vector<Feeder>>& feeders() const { return feeders_; }
    const StripId* strip_of_nodes() const { return strip_of_.data(); }
    // No arc into an earlier strip has a lower reduced cost than this, so it is the typical lookahead.
    Cost threshold() const { return threshold_; }

private:
    // An arc between two groups.
    struct Crossing {
        std::uint32_t from, to;
        Cost reduced_cost;
    };

    Cost reduced_cost(NodeId tail, NodeId head, const Cost* cost) const;
    void order_region(TaskPool& pool);
    Cost first_threshold() const;
    void lift();
    void lift_into(std::uint32_t group, NodeId node);
    void list_crossings(TaskPool& pool);
    std::vector<double> weigh_groups(std::span<const Work> work) const;
    double weight_of(const Work& work) const;
    bool too_coarse(std::span<const double> weights, std::span<const Work> work, std::size_t strips) const;
    void find_feeders(std::span<const StripId> strip_of_group);

    Cost largest_reduced_cost_;
    const SearchTask* task_ = nullptr;
    const LowerBounds* bounds_ = nullptr;
    LowerBounds::Version ordered_for_;
    std::vector<NodeId> order_;  // the region, by falling heuristic
    Cost threshold_ = 0;
    // Group 0 is all that lies outside the region, and the last has the targets.
    std::uint32_t groups_ = 0;
    kernels::ZeroedArray<std::uint32_t> group_of_;
    std::vector<NodeId> lifted_;
    std::vector<std::vector<Crossing>> crossings_;  // in the parts in which they were listed

    kernels::ZeroedArray<StripId> strip_of_;
    std::vector<std::vector<Feeder>> feeders_;
};

}  // namespace paretopath::pareto
