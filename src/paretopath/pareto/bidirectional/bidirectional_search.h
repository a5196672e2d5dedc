// The strategy `halves`: a search from both ends, for small-world graphs. There a ball with a path's whole length as
// its radius is most of the graph, while two balls of half that radius are tiny.
//
// Problem    That of strategy_portfolio.cpp, with targets.
// Method     The search region (search_region.h) is a list of zones: the boxes of cost vectors in which a Pareto vector
//            may still be missing. Until no zone is left:
//              1. Choose a sector (sector.h), a weighted sum of the sums that suits some of the zones.
//              2. Those zones give a bound on the weighted sum of any path in them (pruning_bounds.h).
//              3. Search from both ends for the paths that are shortest by that sum (meeting_search.h), and then along
//                 those for all other paths below the bound (corridor_search.h). Each new solution splits zones, and
//                 lowers the bound.
//              4. The search has now proved that no path below the bound is missing. Close the zones that lie below it.
//            Zones that are bounded in fewer sums go first: that finds the widest path, the best in each sum alone, the
//            front of each pair of sums, and so on. These searches are cheap, and bound the zones of the later ones.
// Invariant  Every Pareto vector is covered by a solution, or lies in an open zone.
// Stopping   The search has finished when no zone is open. It gets there because a sector is chosen to hold the corner
//            of an open zone, and its search either closes that zone or finds a new solution. If a limit stops it, it
//            returns the solutions that no missing vector could dominate.
// Threads    The sectors with equally many sums are tasks (sector_search.h). They share solutions as they find them,
//            and proofs once all have ended.
// Cost       It needs no heuristic, and each sector has labels at about the square root of the nodes. Where two balls
//            are not much smaller than one, as on roads, it is slower than the forward search.
// Source     Searching from both ends is the idea of Xu et al. (IEEE Access 2023), whose labels are whole vectors and
//            whose stopping rule is one vector. The sectors and the stopping rule by zones are ours.
#pragma once

#include "paretopath/pareto/bidirectional/sector_search.h"

namespace paretopath::pareto {

class BidirectionalSearch {
public:
    explicit BidirectionalSearch(const ExecutionContext& context)
        : context_(context), workers_(context.pool->threads()) {}

    // Finds the front, best first. Its paths are walks: the two parts of one may share a node, and the loop that this
    // makes costs nothing in the criteria. The caller cuts such loops out.
    SearchResult run(const SearchTask& task, Budget& budget, Counters& counters);

private:
    // Returns the worker of that number, ready for this query.
    SectorSearch& worker(std::size_t number, SectorSearch::Shared& shared);
    // Searches the sectors side by side, and adds their proofs to `shared`. Returns false if a limit stopped any of
    // them.
    bool search(const std::vector<Sector>& sectors, SectorSearch::Shared& shared, Counters& counters);

    struct Worker {
        std::unique_ptr<SectorSearch> search;
        bool joined = false;  // whether it has been prepared for this query
    };

    ExecutionContext context_;
    std::vector<Worker> workers_;
};

}  // namespace paretopath::pareto
