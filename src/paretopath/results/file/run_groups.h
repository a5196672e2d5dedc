// The groups under /runs of a result file.
#pragma once

#include "paretopath/results/checkpoint/checkpoint.h"
#include "paretopath/results/file/hdf5.h"

namespace paretopath::results {

void set_provenance(const Hdf5Group& group, const RunRecord& run);

void add_run(const Hdf5Group& file, const RunRecord& run);
RunRecord read_run(const Hdf5Group& file, const std::string& number);

void add_times(const Hdf5Group& file, std::uint32_t run, const std::string& cell, const std::vector<RankTimes>& ranks);
// Empty if the run has none for the cell.
std::vector<RankTimes> read_times(const Hdf5Group& file, std::uint32_t run, const std::string& cell);

}  // namespace paretopath::results
