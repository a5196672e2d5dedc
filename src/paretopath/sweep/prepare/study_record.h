// A study as its result file describes it.
#pragma once

#include "paretopath/results/file/records.h"
#include "paretopath/sweep/prepare/inputs.h"

namespace paretopath::sweep {

results::StudyRecord record_of(const study::Study& study, const InputSummary& facts);

// Takes some hundredths of a second.
results::MachineLimits measure_machine();

}  // namespace paretopath::sweep
