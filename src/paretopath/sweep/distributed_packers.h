// Spreads the merge over the ranks. Rank 0 writes the file, and the others decode and compress blocks for it.
#pragma once

#include "paretopath/cluster/communicator.h"
#include "paretopath/results/merge/slices.h"

namespace paretopath::sweep {

// Every rank calls it, and only rank 0 runs `merge`. Throws on every rank if that does.
void merge_together(cluster::Communicator& team, const std::function<void(results::Packers&)>& merge);

}  // namespace paretopath::sweep
