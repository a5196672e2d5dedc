// Proves the answer of a one-to-all search right, without a second solver.
//
// If some sum is positive on every arc, and there are no limits, the sets are the Pareto sets exactly when:
//   1. each source holds the empty path, and every other label is a label of a neighbour extended along an arc;
//   2. each label, extended along each arc, is covered at the arc's head;
//   3. no label covers another at its node.
// By rule 1 every label is a path, since the positive sum falls on the way back to a source. By rule 2 and induction
// over its arcs, every path is covered. So the sets hold all Pareto vectors, and by rule 3 nothing else.
//
// It shares the mail with the search, but not its sets, its dominance checks, its lanes or its hubs.
#pragma once

#include "kernels/one_to_all/graph_share.h"
#include "kernels/one_to_all/kept_labels.h"

namespace paretopath::kernels::one_to_all {

// How often each rule is broken, on all ranks together.
struct Verdict {
    std::uint64_t labels = 0;     // that were examined
    std::uint64_t unfounded = 0;  // rule 1: labels that extend none, and sources without the empty path
    std::uint64_t uncovered = 0;  // rule 2: extensions that nothing covers
    std::uint64_t redundant = 0;  // rule 3: labels that another covers

    bool valid() const { return unfounded == 0 && uncovered == 0 && redundant == 0; }
};

// Collective. The graph must have been shared out with GraphShare::kNoHubs, and all its dimensions count as criteria.
// It empties `labels`. Throws std::invalid_argument if the graph has hubs, or no sum that is positive on every arc.
Verdict validate(Owners& owners, const GraphShare& graph, std::span<const NodeId> sources, KeptLabels& labels);

}  // namespace paretopath::kernels::one_to_all
