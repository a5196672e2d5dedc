// The result file. docs/results.md describes its layout.
#pragma once

#include "paretopath/study/checkpoint.h"
#include "paretopath/study/inputs.h"

namespace paretopath::study {

inline std::string hex_text(std::uint64_t hash) { return fmt::format("{:016x}", hash); }

// Builds the file in the checkpoint's folder and renames it last. `start` is when this run began.
void write_results(const std::filesystem::path& output, const Study& study, const Facts& facts,
                   const Checkpoint& checkpoint, Clock::time_point start);

// These throw InputError if it is no result file, or one from a newer release.
std::string result_fingerprint(const std::filesystem::path& path);
void read_task_times(const std::filesystem::path& path,
                     const std::function<void(const std::string& cell, std::span<const double> seconds)>& visit);

}  // namespace paretopath::study
