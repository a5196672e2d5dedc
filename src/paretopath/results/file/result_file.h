// Writes the result file. docs/results.md describes its layout.
#pragma once

#include "paretopath/base/system/machine.h"
#include "paretopath/results/file/hdf5.h"
#include "paretopath/results/merge/slices.h"

namespace paretopath::results {

inline constexpr std::uint64_t kResultVersion = 1;

// Checks that `output` can be a regular file. Throws InputError for a folder, a device and the like.
void require_regular_output(const std::filesystem::path& output);

// What a result is made from, and who compresses it.
struct MergeInputs {
    const StudyRecord& study;
    const Checkpoint& checkpoint;
    const Inventory& inventory;
    Packers& packers;
};

// Builds the result in the checkpoint's folder, and renames it to the output last. `start` is when this run began.
// `complete` may add to the file once all rows are in it. Throws InputError if any query has no row.
void write_results(const MergeInputs& merge, Clock::time_point start,
                   const std::function<void(const Hdf5Group&)>& complete);

// Writes a result of the queries that are done so far. It changes nothing in the checkpoint's folder.
void write_snapshot(const std::filesystem::path& snapshot, const StudyRecord& study, const Checkpoint& checkpoint);

}  // namespace paretopath::results
