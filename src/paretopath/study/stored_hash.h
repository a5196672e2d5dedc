// What results and checkpoints know a graph by.
//
// They outlive releases, so the hash is that of the graph as version 1.1 held it: one rounded value for each cell, and
// text only where some cell is no number. What a graph holds beyond that counts only for a cell that depends on it.
#pragma once

#include <cstdint>

#include "paretopath/model/model.h"
#include "paretopath/study/study.h"

namespace paretopath::study {

std::uint64_t stored_graph_hash(const Cell& cell, Graph graph);

// Mixes the graph's spellings and unrounded numbers into `hash`, if the cell's model would be another without them.
std::uint64_t with_details_that_matter(std::uint64_t hash, const Cell& cell, const Model& model, const Graph& graph);

}  // namespace paretopath::study
