// Finds the wanted paths of a sector that the meeting search misses, because they are not the shortest by its weights.
//
// Problem    For each wanted path (pruning_bounds.h), offer a solution that covers it in the sector's sums and in all
//            bottlenecks.
// Method     A multi-objective A* from the source, whose labels keep the whole vector of costs. Its heuristic is the
//            backward labels of meeting_search.h: a label is made only if it has a partner among them, and labels go
//            in order of the distance of their shortest join. So it stays in a narrow corridor around the shortest
//            paths. That order is by no one criterion, so dominance checks compare all of the dimensions above.
// Invariant  Each wanted path is covered by an offered solution, or by an extension of a label in the open list.
// Stopping   It has finished when the open list is empty.
// Cost       A node's arcs are scanned about once, and its labels then read the few that stay in the corridor.
#pragma once

#include "kernels/label_sets/fronts.h"
#include "paretopath/model/solver.h"
#include "paretopath/pareto/bidirectional/search_side.h"
#include "paretopath/search/stats/check_timer.h"

namespace paretopath::pareto {

class CorridorSearch {
public:
    explicit CorridorSearch(const ExecutionContext& context) : isa_(context.isa), stats_(context.stats) {}

    // Begins a search, which its arguments must outlast.
    void start(const SearchTask& task, const Sector& sector, PruningBounds& bounds, const SearchSide& backward,
               Counters& counters);
    // Goes on for about this much effort, and returns whether the search has finished.
    bool advance(Effort effort);
    // For --stats, after the last advance(): adds the time of the checks and the sizes of the nodes' sets to the
    // counters.
    void add_statistics() const;

    Effort effort() const { return effort_; }
    std::size_t bytes() const;

private:
    // A label's costs are worked out when it leaves the open list, from those of its parent.
    struct Label {
        std::uint32_t bucket;
        Distance distance;
        std::uint32_t corridor_node, parent;
        ArcId arc;  // kNone at the source

        std::uint32_t key() const { return bucket; }
    };
    // An arc of the corridor, paired with one backward label at its head. An arc is listed once for each such label.
    struct CorridorArc {
        ArcId arc;
        std::uint32_t corridor_node;  // its head
        Distance length;              // of the arc
        Distance rest;                // the backward label's distance
        BottleneckRank bottleneck;    // of the two together
    };
    // A node of the corridor. Its arcs were listed for a label with the distance `serves_from`, and serve any label
    // that has at least that distance.
    struct CorridorNode {
        NodeId node;
        bool is_target;
        Distance serves_from = kNone;
        std::uint32_t first_arc = 0, last_arc = 0;
        kernels::Storage front{};
    };

    std::uint32_t number_of(NodeId node);
    void list_arcs(std::uint32_t corridor_node, Distance from);
    bool enter_front(std::uint32_t corridor_node, const Cost* compared);
    void settle(const Label& label);
    void expand(std::uint32_t id, const Cost* costs);
    void offer(std::uint32_t id, const Cost* costs);

    const kernels::Isa* isa_;
    bool stats_;
    CheckTimer timer_;
    const SearchTask* task_ = nullptr;
    const Sector* sector_ = nullptr;
    PruningBounds* bounds_ = nullptr;
    const SearchSide* backward_ = nullptr;
    Counters* counters_ = nullptr;
    Effort effort_ = 0;

    std::uint32_t compared_ = 0;  // a bit for each dimension that counts in dominance
    kernels::Fronts<Cost> fronts_;
    kernels::Arena arena_;
    kernels::RadixQueue<Label> open_;
    std::vector<Label> batch_, settled_;
    Costs costs_;                              // of the empty path, and then of each settled label
    std::vector<std::uint32_t> node_numbers_;  // places in `nodes_`, by the number of a node's first backward label
    std::vector<CorridorNode> nodes_;
    std::vector<CorridorArc> arcs_;
};

}  // namespace paretopath::pareto
