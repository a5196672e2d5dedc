// Files that are in no format of ours. Nearly any text would pass for an edge list, so they are turned away by name.
#pragma once

#include "paretopath/io/source.h"

namespace paretopath::io {

// By marks that no table of links has.
void refuse_foreign_format(const Source& source);
// By the shape of its first rows, after the numbers of nodes and links if it is `counted`.
void refuse_unlike_edge_list(const Source& source, bool counted);

}  // namespace paretopath::io
