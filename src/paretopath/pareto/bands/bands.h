// A front with a bottleneck, searched in bands of its value.
//
// Problem    That of astar.h, with sums and a bottleneck. Wide paths make long detours, which bounds from the whole
//            graph know nothing of.
// Method     A forward search for each band, the widest first. Only the arcs up to the band's cap exist, so its bounds
//            on the sums are much closer. Values below the band count as its floor, which merges labels.
// Invariant  After a band, the front is known up to its cap. Those solutions prune the later bands.
// Cost       Lower bounds once a band, for far fewer labels.
#pragma once

#include "paretopath/pareto/forward/forward_search.h"
#include "paretopath/search/shortest/bidirectional_dijkstra.h"

namespace paretopath::pareto {

class Bands {
public:
    SearchResult run(FrontSearch& search, SearchTask task, Budget& budget, Counters& counters);

private:
    Cost widest(const SearchTask& task, std::uint32_t dimension, Budget& budget, Counters& counters);

    BidirectionalDijkstra distance_search_;
};

}  // namespace paretopath::pareto
