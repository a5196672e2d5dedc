// The two-sided search, for small-world graphs: a ball of the full radius is most of such a graph, and two of half
// the radius are tiny.
//
// Problem    That of astar.h, with targets.
// Method     The front is cut into sectors (sector.h), each with one weighted sum. A search from both ends finds the
//            shortest paths by that sum (meeting_search.h), and a search along them finds the rest (refinement.h).
//            Sectors of fewer sums go first: the widest path, each sum alone, each pair, and so on. They are cheap,
//            and they bound the zones (known_front.h) that the later ones must reach.
// Threads    The sectors of as many sums are tasks (sector_search.h). They share solutions as they find them, and
//            proofs once all have ended.
// Invariant  A missing Pareto vector lies in an open zone; the search ends when none is left.
// Cost       No lower bounds, and labels at about the square root of the nodes for each sector. Where two balls are
//            not much smaller than one, as on roads, it is slower than a search under bounds.
// Source     Searching from both ends is the idea of Xu et al. (IEEE Access 2023). The rule for stopping is ours.
#pragma once

#include "paretopath/pareto/bidirectional/sector_search.h"

namespace paretopath::pareto {

class Halves {
public:
    explicit Halves(const ExecutionContext& context) : context_(context), workers_(context.pool->threads()) {}

    // The paths are proved, and best first. They may have loops that cost nothing in the criteria.
    SearchResult run(const SearchTask& task, Budget& budget, Counters& counters);

private:
    SectorSearch& worker(std::size_t number, SectorSearch::Shared& shared);
    // False if a limit strikes.
    bool search(const std::vector<Sector>& sectors, SectorSearch::Shared& shared, Counters& counters);

    struct Worker {
        std::unique_ptr<SectorSearch> search;
        bool joined = false;  // this query
    };

    ExecutionContext context_;
    std::vector<Worker> workers_;
};

}  // namespace paretopath::pareto
