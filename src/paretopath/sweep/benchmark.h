// The fixed benchmark: studies that are built into the program, and the verdict on their results.
// docs/benchmark.md is the specification.
#pragma once

#include "paretopath/results/file/hdf5.h"
#include "paretopath/results/file/result_file.h"
#include "paretopath/study/study.h"

namespace paretopath::sweep {

// Any change to a workload, to a reference or to the figure of merit raises this version.
inline constexpr std::uint64_t kBenchmarkVersion = 1;

// One size of the benchmark, with the texts of its study and its reference digests from inputs/benchmark.
struct BenchmarkClass {
    std::string_view name, study, references;
};
std::span<const BenchmarkClass> benchmark_classes();
// Returns the class of that name, among those of a fixed size. Throws InputError for an unknown name.
const BenchmarkClass& find_benchmark(std::string_view name);
study::Study study_of(const BenchmarkClass& benchmark);

// Checks the digests of a result that is being written, and adds the verdict and the figure of merit to it.
void judge_benchmark(const BenchmarkClass& benchmark, const results::StudyRecord& study,
                     const results::Hdf5Group& file);

// Writes the root attributes that the results of all classes have.
void set_verdict(const results::Hdf5Group& file, std::string_view benchmark, bool valid, double merit);

struct BenchmarkVerdict {
    bool valid;
    std::string text;  // a line for each workload, and last the verdict
};
// Reads what judge_benchmark() has added to a result.
BenchmarkVerdict read_verdict(const std::filesystem::path& result);
// Returns the last line of output for a run that ended because an answer failed its check.
std::string verdict_after_failed_check(std::string_view benchmark);

}  // namespace paretopath::sweep
