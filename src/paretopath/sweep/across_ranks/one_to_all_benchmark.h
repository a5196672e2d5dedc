// The benchmark class `one-to-all`: every node's Pareto set on a graph of any scale, by all ranks together.
// docs/benchmark.md is the specification.
#pragma once

#include "paretopath/sweep/benchmark.h"

namespace paretopath::sweep {

inline constexpr std::string_view kOneToAll = "one-to-all";
inline constexpr unsigned kLeastScale = 4, kGreatestScale = 31;

// Returns the study on 2^scale nodes. Of the options, it heeds only weak scaling by size.
study::Study one_to_all_study(unsigned scale, const study::StudyOptions& options);

// Adds the verdict and the figure of merit to a result that is being written.
void judge_one_to_all(unsigned scale, const results::Hdf5Group& file);
// Returns the lines that come before the verdict: one for each source, and the quartiles.
std::string one_to_all_table(const results::Hdf5Group& file);

// Returns an estimate of the memory that the study needs, in all and on each of various numbers of ranks.
std::string one_to_all_memory(const study::Study& study);

}  // namespace paretopath::sweep
