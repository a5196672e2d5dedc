// The sweep's own scheduling and messaging code, run by SimGrid's SMPI on a modelled cluster.
//
// Queries are replayed times, so loading, rows and the merge are left out.
#pragma once

#include "kernels/distributed/projection.h"

namespace paretopath::cli {

// Simulates one cell with the given task times.
kernels::Projection replay_under_smpi(std::span<const double> task_seconds, const kernels::ClusterModel& cluster);

}  // namespace paretopath::cli
