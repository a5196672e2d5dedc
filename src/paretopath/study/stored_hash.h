// The hash by which results and checkpoints know a graph.
//
// They outlive releases, so the hash is that of the graph as version 1.1 held it: one rounded value for each link and
// column, and text only where some entry of a column is no number. What a graph holds beyond that counts only for a
// cell of the study that depends on it.
#pragma once

#include <cstdint>

#include "paretopath/model/model.h"
#include "paretopath/study/study.h"

namespace paretopath::study {

// Returns that hash for a cell's graph.
std::uint64_t stored_graph_hash(const Cell& cell, Graph graph);

// Mixes the graph's spellings and unrounded numbers into `hash`, if the cell's model would be another without them.
std::uint64_t with_details_that_matter(std::uint64_t hash, const Cell& cell, const Model& model, const Graph& graph);

}  // namespace paretopath::study
