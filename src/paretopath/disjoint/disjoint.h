// k paths that share no link, or no inner node.
//
// flow      One flow of least weight (flow.h) serves all three modes. Its units come cheapest first, so k best paths
//           exist exactly if the k-th unit is no dearer than the first. If any path is best in every criterion,
//           then the best paths by priority are just those.
// subgraph  The paper's section 4: distances from the source and to the target, the subgraph of the arcs on shortest
//           paths, a maximum flow in it, and its decomposition. It has no `min-sum`.
// Source    Dinitz, Dolev, Kumar, "Polynomial time k-shortest multi-criteria prioritized and all-criteria-disjoint
//           paths".
#pragma once

#include "paretopath/search/solver.h"

namespace paretopath {

std::unique_ptr<Solver> make_flow_disjoint(const Model& model, const DisjointOptions& options, const Tuning& tuning);
std::unique_ptr<Solver> make_subgraph_disjoint(const Model& model, const DisjointOptions& options,
                                               const Tuning& tuning);

}  // namespace paretopath
