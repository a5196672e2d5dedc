// One cell on all ranks. Each rank's main thread passes messages and saves rows while its crew computes.
//
// Each rank's last message to rank 0 is `finished`. Rank 0's last to each rank is `close`, sent when all have finished
// or as soon as one asks to stop. Everyone waits for those, so no message is left over for the next cell.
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
