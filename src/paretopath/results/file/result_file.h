// Writes the result file. docs/results.md describes its layout.
#pragma once

#include "paretopath/base/system/machine.h"
#include "paretopath/results/file/hdf5.h"
#include "paretopath/results/merge/slices.h"

namespace paretopath::results {

inline constexpr std::uint64_t kResultVersion = 1;

// Throws InputError for a folder, a device and the like.
void require_regular_output(const std::filesystem::path& output);

struct Merge {
    const StudyRecord& study;
    const Checkpoint& checkpoint;
    const Inventory& inventory;
    Packers& packers;
};

// Builds the file in the checkpoint's folder and renames it last. `start` is when this run began.
// `complete` may add to the file once all rows are in it.
void write_results(const Merge& merge, Clock::time_point start, const std::function<void(const Hdf5Group&)>& complete);

// The same from the queries that are done so far. It changes nothing in the checkpoint's folder.
void write_snapshot(const std::filesystem::path& snapshot, const StudyRecord& study, const Checkpoint& checkpoint);

}  // namespace paretopath::results
