// A study as its result file describes it.
#pragma once

#include "paretopath/results/records.h"
#include "paretopath/sweep/inputs.h"

namespace paretopath::sweep {

results::StudyRecord record_of(const study::Study& study, const Facts& facts);

// Takes some hundredths of a second.
results::MachineLimits measure_machine();

}  // namespace paretopath::sweep
