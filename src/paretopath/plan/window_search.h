// One label search over all start times at once.
//
// Problem    The Pareto paths, the best path, or the earliest path, among those that fit at some start in a window.
// Method     NAMOA* in which a label also carries a window of the starts at which its path fits. Crossing a service
//            intersects that window with the service's own windows, which are worked out at first need. Labels leave
//            the open list in lexicographic order of f = g + h, and then of their first start.
//            The heuristic h comes from a backward search in each dimension, over the services that fit at any start.
//            Those searches begin short. Whenever an *attempt* of the label search has scanned twice as many arcs as
//            they may, they go three times as far, and a new attempt begins.
// Invariant  A label is expanded only if at some of its starts no earlier label of its node dominates it, and only for
//            those starts. So for each single start the search is plain NAMOA*, and starts that behave alike share
//            their labels.
// Cost       That of one search, times the number of pieces into which the services that it meets divide the window.
//            Time steps elsewhere in the market cost nothing.
// Source     The problem is that of Bhat et al., Computer Networks 138 (2018), who search once for each time step
//            (baselines/per_step.cpp).
#pragma once

#include "kernels/backward_search/dijkstra.h"
#include "paretopath/plan/planner.h"
#include "paretopath/search/bundles.h"

namespace paretopath::plan {

class WindowSearch {
public:
    struct TimedPath {
        std::vector<LinkId> links;  // from the subproblem's root
        Costs costs;
        Time start;  // the first start at which this search found the path to fit
    };
    // What to search for, among the paths that continue a given prefix, which ends at `root`.
    struct Subproblem {
        enum Goal { front, best, earliest };

        Goal goal = best;
        std::vector<std::uint32_t> order;  // the dimensions that count, by priority
        std::size_t wanted = 1;            // how many paths
        NodeId root = 0;
        Costs costs;                 // of the prefix
        std::vector<Window> starts;  // at which the prefix fits
        std::span<const NodeId> barred_nodes;
        std::span<const LinkId> barred_first_links;
        std::span<const TimedPath> known;       // solutions from elsewhere; a path that one covers is dropped
        std::size_t most_attempts = kInfinite;  // after which run() gives up
    };

    struct Solutions {
        std::vector<TimedPath> paths;  // best first
        bool gave_up;                  // the subproblem's attempts ran out, so there may be more paths
    };

    WindowSearch(const Network& network, const Timetable& timetable);

    // Begins a request. Its lower bounds and its services' windows then serve any number of runs.
    void start(const PlanRequest& request);
    // The subproblem of all paths from the request's source, ordered by the first `objectives` dimensions.
    Subproblem whole_problem(Subproblem::Goal goal, std::uint32_t objectives) const;
    // Solves a subproblem. If the budget or the attempts run out, it returns the paths found so far.
    Solutions run(const Subproblem& subproblem, Budget& budget, Counters& work);

    // The windows of the request's starts at which the service can carry the demand. The span is valid until the next
    // call.
    std::span<const Window> windows(LinkId link);
    // Turns the costs g of a path to the node into f = g + h. Returns whether the target may be reached within the
    // limits.
    bool estimate(NodeId node, Cost* costs) const;

private:
    struct Label {
        Window starts;
        NodeId node;
        std::uint32_t parent;
        LinkId link;
        std::uint32_t settled_before;  // the label that was settled before it at the same node
        // The least f in the last compared dimension, over this label and those settled before it. None of them
        // dominates a label that has less. With two criteria this is BOA*'s check in constant time, for every
        // undominated label.
        Cost least_last = 0;
    };
    struct Entry {
        Cost lead;  // the first thing compared, kept here to spare a look at the label
        std::uint32_t label;
    };
    struct WindowRange {
        std::uint32_t begin = kNone, end = 0;
    };

    // A label's f. Dominance checks compare f in place of g, since two labels of one node have the same h.
    const Cost* estimates(std::uint32_t label) const { return &estimates_[std::size_t{label} * 2 * dimensions_]; }
    const Cost* costs(std::uint32_t label) const { return estimates(label) + dimensions_; }
    bool later(const Entry& a, const Entry& b) const;
    // Whether an arc with these costs meets the limits on bottlenecks.
    bool wide_enough(const Cost* arc) const;
    void grow_bounds(Budget& budget, Counters& work);
    // Runs the label search with the present bounds. Returns false if it has used up `arcs_left_` before its end.
    bool attempt(const Subproblem& subproblem, Budget& budget, Counters& work);
    void reset(const Subproblem& subproblem);
    void push(const Label& label, const Cost* path_costs, const Cost* path_estimates);
    bool covered_by_found(const Cost* path_estimates) const;
    Cost last_compared(const Cost* path_estimates) const {
        return compared_.empty() ? 0 : path_estimates[compared_.back()];
    }
    bool dominates(std::uint32_t settled, const Cost* path_estimates) const;
    // Sets `pieces` to the parts of `starts` at which no settled label of the node covers these estimates.
    void undominated_starts(NodeId node, const Cost* path_estimates, Window starts, std::vector<Window>& pieces) const;
    void expand(std::uint32_t id, Budget& budget, Counters& work);
    void record(std::uint32_t id);
    std::size_t bytes() const;

    const Network& network_;
    OnwardArcs onward_;
    const Timetable& timetable_;
    std::uint32_t dimensions_;
    PlanRequest request_;
    std::vector<kernels::Dijkstra> bounds_;
    std::size_t bound_arcs_ = 0;              // that each backward search may scan
    std::size_t arcs_left_ = 0;               // that the label search may scan before the bounds grow
    std::vector<WindowRange> window_ranges_;  // by link
    std::vector<LinkId> looked_up_;
    std::vector<Window> windows_, pieces_;

    const Subproblem* subproblem_ = nullptr;
    std::vector<std::uint32_t> compared_;  // the dimensions that dominance must look at
    std::vector<Label> labels_;
    std::vector<Cost> estimates_;
    std::vector<Entry> queue_;
    std::vector<std::uint32_t> last_settled_;  // by node
    std::vector<NodeId> touched_;
    std::vector<TimedPath> found_;
    Cost least_last_found_ = kInfinite;  // like a label's `least_last`, in the last dimension of the order
    std::size_t bytes_found_ = 0;
};

}  // namespace paretopath::plan
