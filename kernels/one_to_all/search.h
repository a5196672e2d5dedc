// The one-to-all search: every node's Pareto set, on any number of threads and ranks.
//
// delta_stepping/delta_stepping.h has the method.
#pragma once

#include <memory>

#include "kernels/dominance/dominance.h"
#include "kernels/one_to_all/graph_share.h"
#include "kernels/one_to_all/label_sink.h"
#include "kernels/support/parent_links.h"

namespace paretopath::kernels::one_to_all {

// The parent and the last link of each label, from which links.links_to() builds a path when it is wanted.
struct PathTree {
    ParentLinks links;
    std::vector<ParentLinks::Cursor> cursors;  // one for each owner; the search makes them
};

// What one owner has done so far, or all owners together.
struct Work {
    std::uint64_t made = 0;      // labels that were queued
    std::uint64_t checks = 0;    // of a label against a set
    std::uint64_t expanded = 0;  // labels that were settled, in all dimensions
    std::uint64_t labels = 0;    // those of them that went to the sink
    std::uint64_t bytes = 0;  // held now, with the sink's and the tree's; in an Outcome, the sum of the owners' peaks
    // The time in checks and in the insertions that follow them, if the task asks for it.
    std::uint64_t nanoseconds_checking = 0;
};

// One query. It must be the same on all ranks.
struct Task {
    std::vector<NodeId> sources;   // each holds an empty path
    std::uint32_t objectives = 0;  // the first so many dimensions are criteria, and the others only have limits
    std::vector<Cost> limits;      // empty, or the most that a path may cost in each dimension, or else kInfinite
    PathTree* tree = nullptr;      // needs one rank, and a graph with links
    // Each owner asks this every few thousand labels. Once it says yes to any, the search ends on all ranks.
    std::function<bool(std::size_t local_owner, const Work& so_far)> must_stop;
    // If set, it is told of each check against a node's settled set: the costs without the leading criterion, and
    // whether the set covered them. If not, they have joined the set. It needs a single owner.
    std::function<void(NodeId node, std::span<const Cost> compared, bool covered)> on_check;
    // The first buckets are 2^bucket_bits wide. By default the search chooses.
    std::optional<unsigned> bucket_bits;
    bool times_checks = false;
};

// It is the same on all ranks.
struct Outcome {
    // Otherwise must_stop() has ended the search. Every label in the sink is Pareto-optimal even then.
    bool complete = true;
    Work work;
    std::uint64_t buckets = 0;                // that held a label
    unsigned bucket_bits = 0, lane_bits = 0;  // at the end
};

// The criterion in whose order a search takes its labels: the first sum that is seldom zero, or else the sum that is
// zero least often, or else the first bottleneck.
std::uint32_t leading_criterion(const GraphShare& graph, std::uint32_t objectives);

class Engine;

// Answers queries on one graph, and keeps its arcs in narrow lanes from one to the next. The owners and the graph must
// outlive it.
class Search {
public:
    Search(Owners& owners, const GraphShare& graph, const Isa& isa);
    Search(const Search&) = delete;
    Search& operator=(const Search&) = delete;
    ~Search();

    // Collective. Gives the sink one label for each Pareto-optimal vector at each node. Throws std::overflow_error if
    // a path costs 2^63 or more.
    Outcome run(const Task& task, LabelSink& sink);

private:
    Owners* owners_;
    const GraphShare* graph_;
    const Isa* isa_;
    unsigned fewest_lane_bits_;  // narrower lanes cannot hold the costs, or have overflowed on an earlier query
    std::unique_ptr<Engine> engine_;
};

}  // namespace paretopath::kernels::one_to_all
