// A cluster as SimGrid's SMPI models it: nodes that hang on one switch, each by a link of its own.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "kernels/distributed/projection.h"

namespace paretopath::cli {

inline constexpr double kLinkBytesPerSecond = 12.5e9;

// Calls `play_rank` for each rank of the cluster, with these further settings of SimGrid. The ranks take turns on one
// thread and share the process's memory. SimGrid runs only once in a process, so this forks: nothing that the ranks
// write survives but `shared`. Throws CheckFailed if the simulation does not come to its end.
void run_under_smpi(const kernels::ClusterModel& cluster, std::vector<std::string> settings,
                    const std::function<void()>& play_rank, std::span<std::byte> shared);

}  // namespace paretopath::cli
