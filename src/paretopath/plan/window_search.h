// One label search over all start times at once.
//
// Problem    The Pareto paths, the best path, or the earliest one, among those that fit at some start in a window.
// Method     A label carries a window of the starts at which its path fits. Crossing a service cuts that down to the
//            service's own windows, which are worked out at first need. Labels leave the queue in lexicographic order
//            of cost plus lower bound, and then of their first start.
//            The lower bounds come from backward searches over the services that fit at any start. These begin short.
//            Whenever the label search has scanned twice as many arcs, they go further and it starts anew.
// Invariant  A label is expanded only for the starts at which no earlier label of its node dominates it. So for each
//            single start the search is an ordinary one, and starts that behave alike share their labels.
// Cost       That of one search, times the number of pieces into which the services that it meets cut the window.
//            Time steps elsewhere in the market cost nothing.
#pragma once

#include "paretopath/plan/planner.h"
#include "paretopath/search/bundles.h"
#include "paretopath/search/shortest/dijkstra.h"

namespace paretopath::plan {

class WindowSearch {
public:
    struct TimedPath {
        std::vector<LinkId> links;  // from the root
        Costs costs;
        Time start;
    };
    // What to search for, among the paths that go on from a given beginning, which ends at `root`.
    struct Subproblem {
        enum Goal { front, best, earliest };

        Goal goal = best;
        std::vector<std::uint32_t> order;  // the dimensions that count, by priority
        std::size_t wanted = 1;
        NodeId root = 0;
        Costs costs;                 // of the beginning
        std::vector<Window> starts;  // at which it fits
        std::span<const NodeId> barred_nodes;
        std::span<const LinkId> barred_first_links;
        std::span<const TimedPath> known;       // what these cover is not looked for
        std::size_t most_attempts = kInfinite;  // each with bounds that go further
    };

    struct Solutions {
        std::vector<TimedPath> paths;  // best first
        bool gave_up;                  // the subproblem's attempts ran out, so there may be more paths
    };

    WindowSearch(const Network& network, const Timetable& timetable);

    // The lower bounds and windows of a request last for any number of runs.
    void start(const PlanRequest& request);
    // From the request's source, by the first `objectives` dimensions.
    Subproblem whole_problem(Subproblem::Goal goal, std::uint32_t objectives) const;
    // Best first. If the budget or the attempts run out, those found so far.
    Solutions run(const Subproblem& subproblem, Budget& budget, Counters& work);

    // Lasts until the next call.
    std::span<const Window> windows(LinkId link);
    // Adds the lower bounds at the node to `costs`. False if that breaks a limit.
    bool estimate(NodeId node, Cost* costs) const;

private:
    struct Label {
        Window starts;
        NodeId node;
        std::uint32_t parent;
        LinkId link;
        std::uint32_t settled_before;  // at the same node
        // The least estimate in the last compared dimension, of this label and of those settled before it. None of them
        // dominates a label that has less, which with two criteria decides at once for every undominated label.
        Cost least_last = 0;
    };
    struct Entry {
        Cost lead;  // the first thing compared, kept here to spare a look at the label
        std::uint32_t label;
    };
    struct WindowRange {
        std::uint32_t begin = kNone, end = 0;
    };

    // A label's costs plus its node's lower bounds. Dominance compares these, as the bounds are the same for both
    // labels.
    const Cost* estimates(std::uint32_t label) const { return &estimates_[std::size_t{label} * 2 * dimensions_]; }
    const Cost* costs(std::uint32_t label) const { return estimates(label) + dimensions_; }
    bool later(const Entry& a, const Entry& b) const;
    bool wide_enough(const Cost* arc) const;
    void grow_bounds(Budget& budget, Counters& work);
    bool attempt(const Subproblem& subproblem, Budget& budget, Counters& work);
    void reset(const Subproblem& subproblem);
    void push(const Label& label, const Cost* path_costs, const Cost* path_estimates);
    bool covered_by_found(const Cost* path_estimates) const;
    Cost last_compared(const Cost* path_estimates) const {
        return compared_.empty() ? 0 : path_estimates[compared_.back()];
    }
    bool dominates(std::uint32_t settled, const Cost* path_estimates) const;
    void undominated_starts(NodeId node, const Cost* path_estimates, Window starts, std::vector<Window>& pieces) const;
    void expand(std::uint32_t id, Budget& budget, Counters& work);
    void record(std::uint32_t id);
    std::size_t bytes() const;

    const Network& network_;
    OnwardArcs onward_;
    const Timetable& timetable_;
    std::uint32_t dimensions_;
    PlanRequest request_;
    std::vector<Dijkstra> bounds_;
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
