// The arguments of paretopath-sweep, and all that it does on one rank in place of running a study.
#pragma once

#include "drivers/common/command_line.h"
#include "paretopath/sweep/sweep.h"

namespace paretopath::cli {

// Checks the combination of options, and throws InputError for those that do not go together.
void refuse_stray_options(const Arguments& arguments);
// Reads the sweep's options from the arguments, all but the output.
sweep::SweepOptions sweep_options(const Arguments& arguments);

// Whether the options ask for something else than running a study, such as --dry-run.
bool is_side_task(const Options& options);
void run_side_task(const Arguments& arguments);

}  // namespace paretopath::cli
