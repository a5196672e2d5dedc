// The sweep's own scheduling and messaging code, run by SimGrid's SMPI on a modelled cluster.
//
// Nodes hang on one switch. Queries are replayed times, so loading, rows and the merge are left out.
#pragma once

#include "kernels/distributed/projection.h"

namespace paretopath::cli {

// SimGrid runs once in a process, so each call makes one of its own.
cluster::Projection simulate_under_smpi(std::span<const double> task_seconds, const cluster::Cluster& cluster);

}  // namespace paretopath::cli
