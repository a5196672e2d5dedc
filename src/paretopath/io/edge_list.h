// Rows of two ends and some values, for the formats that are an edge list under a header of their own.
#pragma once

#include "paretopath/io/formats.h"
#include "paretopath/io/table.h"

namespace paretopath::io {

// Reads the rows after `row`. The columns are `names`, and then c1, c2, ... by their position.
// If it is `bipartite`, the two ends are of different kinds, and their names get an L and an R in front.
Graph read_link_rows(const Source& source, Rows& row, const ReadSettings& settings,
                     std::span<const std::string> names = {}, bool bipartite = false);

// The first row would also do as the numbers of nodes and links.
bool may_open_with_counts(const Source& source);

}  // namespace paretopath::io
