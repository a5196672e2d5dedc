// One cell on all ranks. Each rank's main thread passes messages and saves rows while its crew computes.
//
// A rank asks rank 0 for chunks, may tell it to stop, and ends with `finished`. Rank 0 ends with `close`: when all
// have finished, or earlier to stop them. So no message is left over, whatever went wrong.
#pragma once

#include "paretopath/study/checkpoint.h"
#include "paretopath/study/crew.h"
#include "paretopath/study/team.h"

namespace paretopath::study {

struct CellOutcome {
    RankTimes times;
    std::exception_ptr error;  // of this rank, for Team::together
};

// `progress` gets the number of finished tasks, on rank 0, a few times a second.
CellOutcome run_cell(Team& team, const Assignment& assignment, const Checkpoint& checkpoint, double checkpoint_seconds,
                     const std::function<void(std::uint64_t)>& progress);

}  // namespace paretopath::study
