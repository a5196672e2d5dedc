// One cell on all ranks. Each rank's main thread passes messages and saves rows while its crew computes.
//
// A rank asks rank 0 for chunks, may tell it to stop, and ends with `finished`. Rank 0 ends with `close`: when all
// have finished, or earlier to stop them. So no message is left over, whatever went wrong.
#pragma once

#include "paretopath/cluster/team.h"
#include "paretopath/results/checkpoint.h"
#include "paretopath/sweep/crew.h"

namespace paretopath::sweep {

struct CellOutcome {
    results::RankTimes times;
    std::exception_ptr error;  // of this rank, for Team::together
};

// `progress` gets the number of finished tasks, on rank 0, a few times a second.
CellOutcome run_cell(cluster::Team& team, const Assignment& assignment, const results::Checkpoint& checkpoint,
                     double checkpoint_seconds, const std::function<void(std::uint64_t)>& progress);

}  // namespace paretopath::sweep
