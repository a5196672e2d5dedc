// The groups under /runs of a result file.
#pragma once

#include "paretopath/results/checkpoint/checkpoint.h"
#include "paretopath/results/file/hdf5.h"

namespace paretopath::results {

// Writes the attributes that say which program made a run, and where.
void set_provenance(const Hdf5Group& group, const RunRecord& run);

// These write and read the group /runs/NUMBER.
void add_run(const Hdf5Group& file, const RunRecord& run);
RunRecord read_run(const Hdf5Group& file, const std::string& number);

// Writes the times of each rank in one run and cell.
void add_times(const Hdf5Group& file, std::uint32_t run, const std::string& cell, const std::vector<RankTimes>& ranks);
// Reads those times. The list is empty if the run has none for the cell.
std::vector<RankTimes> read_times(const Hdf5Group& file, std::uint32_t run, const std::string& cell);

}  // namespace paretopath::results
