// Spreads the merge over the ranks. The root writes the file, and all ranks decode and compress slices for it.
#pragma once

#include "paretopath/cluster/communicator.h"
#include "paretopath/results/merge/slices.h"

namespace paretopath::sweep {

// Runs `merge` on the root, with packers that use all ranks. Every rank calls it, and every rank throws if `merge`
// does.
void merge_collectively(cluster::Communicator& communicator, const std::function<void(results::Packers&)>& merge);

}  // namespace paretopath::sweep
