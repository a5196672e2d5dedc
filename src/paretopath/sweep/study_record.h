// A study as its result file describes it.
#pragma once

#include "paretopath/results/result_file.h"
#include "paretopath/sweep/inputs.h"

namespace paretopath::sweep {

results::StudyRecord record_of(const study::Study& study, const Facts& facts);

}  // namespace paretopath::sweep
