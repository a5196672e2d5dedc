// The result file. docs/results.md describes its layout.
#pragma once

#include "paretopath/base/machine.h"
#include "paretopath/results/checkpoint.h"

namespace paretopath::results {

// What the file says about the study, beside its rows. `settings` and `axes` are JSON objects.
struct VariantRecord {
    std::string name, algorithm, settings, reference;
    bool exact = true;
};

struct CellRecord {
    std::string name, case_name, problem, settings, axes;
    std::vector<std::string> criteria;
    std::uint64_t graph_hash = 0, nodes = 0, links = 0, queries = 0;
    bool stand_in = false;
    std::vector<VariantRecord> variants;
};

struct StudyRecord {
    std::uint64_t fingerprint = 0;
    std::string text, file, scaling;
    std::uint64_t scale = 1;
    bool quick = false;
    std::vector<CellRecord> cells;
};

inline std::string variant_path(std::string_view cell, std::string_view variant) {
    return fmt::format("/cases/{}/{}", cell, variant);
}

inline std::string hex_text(std::uint64_t hash) { return fmt::format("{:016x}", hash); }

// Builds the file in the checkpoint's folder and renames it last. `start` is when this run began.
void write_results(const std::filesystem::path& output, const StudyRecord& study, const Checkpoint& checkpoint,
                   Clock::time_point start);

// These throw InputError if it is no result file, or one from a newer release.
std::string result_fingerprint(const std::filesystem::path& path);
void read_task_times(const std::filesystem::path& path,
                     const std::function<void(const std::string& cell, std::span<const double> seconds)>& visit);

}  // namespace paretopath::results
