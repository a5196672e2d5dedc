// Several sources as one node, so that one search finds the front over all of them.
//
// Method     The first source takes over the arcs that leave the others, and no arc enters any of them.
// Invariant  The front stays the same: a path that passes a second source is no better than its part from there on.
//            Ties are lost with those paths, and so are all but the best paths of a ranking.
// Cost       A copy of the network.
#pragma once

#include <functional>
#include <span>

#include "paretopath/model/model.h"

namespace paretopath::inline model {

// Returns a model in which the first of the sorted `sources` stands for all of them. model_from(source) gives the
// model of a query from that source alone, which need only stay valid until the next call.
Model with_sources_joined(std::span<const NodeId> sources, const std::function<const Model&(NodeId)>& model_from);

// The source at which a path of the joined model really starts, given its first link.
NodeId real_source(const Graph& graph, std::span<const NodeId> sources, LinkId first);

}  // namespace paretopath::inline model
