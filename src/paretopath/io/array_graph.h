// A graph from a program's arrays, without going through text.
#pragma once

#include "paretopath/arrays.h"
#include "paretopath/graph/graph.h"

namespace paretopath::io {

// Throws InputError for arrays of different lengths, an end that is no node, or two columns or nodes of one name.
Graph graph_from_arrays(const LinkArrays& links, bool directed);

}  // namespace paretopath::io
