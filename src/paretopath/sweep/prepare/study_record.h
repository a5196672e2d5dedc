// A study as its result file describes it.
#pragma once

#include "paretopath/results/file/records.h"
#include "paretopath/sweep/prepare/inputs.h"

namespace paretopath::sweep {

// Returns the description of a study that its checkpoint and its result store.
results::StudyRecord record_of(const study::Study& study, const InputSummary& summary);

// Measures how fast this machine reads its cache and its memory. That takes some hundredths of a second.
results::MachineLimits measure_machine();

}  // namespace paretopath::sweep
