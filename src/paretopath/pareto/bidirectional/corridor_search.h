// Finds the wanted paths of a sector that are not the shortest of their level.
//
// Method     A search from the source that keeps the whole vector of costs. The backward labels of meeting_search.h
//            are its lower bounds: a label is made only if it has a partner among them, and the labels whose best
//            join is shortest go first. So it stays in a narrow corridor around the shortest paths.
// Invariant  A wanted vector that has not been offered extends a label in the queue.
// Cost       A node's arcs are scanned about once, and its labels then read the few that stay in the corridor.
#pragma once

#include "kernels/label_sets/fronts.h"
#include "paretopath/model/solver.h"
#include "paretopath/pareto/bidirectional/search_side.h"
#include "paretopath/search/stats/check_timer.h"

namespace paretopath::pareto {

class Refinement {
public:
    explicit Refinement(const ExecutionContext& context) : isa_(context.isa), stats_(context.stats) {}

    // The arguments must outlast the search.
    void start(const SearchTask& task, const Sector& sector, Horizon& horizon, const Half& backward,
               Counters& counters);
    // Goes on for about this much effort. True once it has finished.
    bool advance(Effort effort);
    // After the last advance(), for --stats.
    void add_statistics() const;

    Effort effort() const { return effort_; }
    std::size_t bytes() const;

private:
    struct Label {
        std::uint32_t bucket;
        Distance distance;
        std::uint32_t spot, parent;
        ArcId arc;  // kNone at the source

        std::uint32_t key() const { return bucket; }
    };
    // A way on within the corridor: an arc, and a backward label at its head.
    struct Way {
        ArcId arc;
        std::uint32_t spot;
        Distance length, rest;  // of the arc, and to the target
        Level level;
    };
    // A node in the corridor. Its ways serve the labels from a distance on.
    struct Spot {
        NodeId node;
        bool is_target;
        Distance serves_from = kNone;
        std::uint32_t first_way = 0, last_way = 0;
        kernels::Storage front{};
    };

    std::uint32_t spot_at(NodeId node);
    void list_ways(std::uint32_t spot, Distance from);
    bool enter_front(std::uint32_t spot, const Cost* compared);
    void settle(const Label& label);
    void expand(std::uint32_t id, const Cost* costs);
    void offer(std::uint32_t id, const Cost* costs);

    const kernels::Isa* isa_;
    bool stats_;
    CheckTimer timer_;
    const SearchTask* task_ = nullptr;
    const Sector* sector_ = nullptr;
    Horizon* horizon_ = nullptr;
    const Half* backward_ = nullptr;
    Counters* counters_ = nullptr;
    Effort effort_ = 0;

    std::uint32_t compared_ = 0;  // a bit for each dimension that counts in dominance
    kernels::Fronts<Cost> fronts_;
    kernels::Arena arena_;
    kernels::RadixQueue<Label> queue_;
    std::vector<Label> batch_, settled_;
    Costs costs_;                         // of the empty path, then of each settled label
    std::vector<std::uint32_t> spot_of_;  // by a node's first backward label
    std::vector<Spot> spots_;
    std::vector<Way> ways_;
};

}  // namespace paretopath::pareto
