// The sweep's own scheduling and messaging code, run by SimGrid's SMPI on a modelled cluster.
//
// Nodes hang on one switch. Queries are replayed times, so loading, rows and the merge are left out.
#pragma once

#include "kernels/distributed/projection.h"

namespace paretopath::cli {

// Simulates one cell with the given task times. SimGrid runs only once in a process, so each call forks.
kernels::Projection simulate_under_smpi(std::span<const double> task_seconds, const kernels::ClusterModel& cluster);

}  // namespace paretopath::cli
