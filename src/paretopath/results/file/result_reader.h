// What later runs read from a result file. Each function throws InputError for a file that is no result, or that is
// from a newer release.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <span>

#include "paretopath/results/file/records.h"

namespace paretopath::results {

// What a run needs to know to tell whether a result is its own, and to extend it.
struct EarlierResult {
    std::string fingerprint, text, scaling;
    std::optional<std::uint64_t> checkpoint_fingerprint;  // if it came from extending another
    bool quick = false, benchmark = false;
    std::uint32_t next_run = 0;
    std::map<std::string, std::uint64_t> queries;  // by cell
};

EarlierResult read_earlier_result(const std::filesystem::path& path);

// Returns, for each kept query, the digest that some algorithm has proved, or 0.
std::vector<std::uint64_t> read_proved_digests(const std::filesystem::path& path, const KeptRows& kept);

// Returns all values of the dataset at `column`.
std::vector<double> read_column(const std::filesystem::path& path, const std::string& column);

// Calls `visit` for each cell whose tasks were handed out to the ranks, with the seconds that each of them took.
void read_task_times(const std::filesystem::path& path,
                     const std::function<void(const std::string& cell, std::span<const double> seconds)>& visit);

}  // namespace paretopath::results
