// A front with a bottleneck, searched in bands of the bottleneck's value.
//
// Problem    The Pareto front for some sums and a bottleneck. A wide path must go round the narrow arcs, so lower
//            bounds from the whole graph are far below its sums, and prune little.
// Method     The bottleneck's costs are split into bands [floor, cap] (search/bottleneck_bands.h). Each band gets one
//            forward search, the widest first. That search uses only the arcs that cost at most the cap, so its
//            heuristic for the sums is much tighter. It counts each bottleneck cost below the floor as the floor, so
//            labels that differ only there dominate each other.
// Invariant  After a band, the front is known for all bottleneck costs up to its cap. Those solutions prune the later
//            bands: they cover every path that is wider than a later floor, so raising costs to the floor adds no
//            false point.
// Cost       One computation of the lower bounds for each band, in exchange for far fewer labels.
#pragma once

#include "paretopath/pareto/forward/forward_search.h"
#include "paretopath/search/shortest/bidirectional_dijkstra.h"

namespace paretopath::pareto {

class Bands {
public:
    // Runs `search` once for each band of the first bottleneck, and joins the results. If a bottleneck orders the
    // labels, it runs the task whole instead.
    SearchResult run(ForwardSearch& search, ForwardTask task, Budget& budget, Counters& counters);

private:
    // A lower bound on any path's cost in the bottleneck, below which no band is needed. kInfinite if there is no
    // path.
    Cost widest(const SearchTask& task, std::uint32_t dimension, Budget& budget, Counters& counters);

    BidirectionalDijkstra distance_search_;
};

}  // namespace paretopath::pareto
