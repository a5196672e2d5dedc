#include "paretopath/sweep/benchmark.h"

#include <charconv>
#include <cmath>
#include <numeric>

#include "paretopath/base/text.h"
#include "paretopath/sweep/across_ranks/one_to_all_benchmark.h"

namespace paretopath::sweep {
namespace {

// The first queries of a workload, as the independent solver answered them.
struct Reference {
    std::vector<std::uint64_t> digests;
    double paths = 0;
};

Reference reference_for(const BenchmarkClass& benchmark, std::string_view workload) {
    Reference reference;
    for (const std::string& line : split(benchmark.references, "\n")) {
        const std::vector<std::string> words = split(line, " ");  // workload, query, paths, digest
        if (words[0] != workload) continue;
        reference.paths += static_cast<double>(parse_count(words.at(2)).value_or(0));
        const std::string& digest = words.at(3);
        std::from_chars(digest.data(), digest.data() + digest.size(), reference.digests.emplace_back(), 16);
    }
    if (reference.digests.empty()) fail("the benchmark has no reference for {}", quote(workload));
    return reference;
}

double total_of(const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

// The wall time of all runs, less the share of it that went into verifying and recording the answers.
double timed_seconds(const results::Hdf5Group& file, const std::string& workload, const std::string& rows) {
    double wall = 0;
    for (const std::string& run : file.members("/runs")) {
        const std::string times = fmt::format("/runs/{}/cells/{}", run, workload);
        if (file.has(times)) wall += file.reals(times + "/elapsed").at(0);
    }
    const double solving = total_of(file.reals(rows + "/seconds"));
    return wall * solving / total_of(file.reals("/schedule/" + workload + "/seconds"));
}

// Returns what is wrong with a workload's answers, or an empty text if nothing is.
std::string fault_in(const results::Hdf5Group& file, const std::string& rows, const Reference& reference) {
    const std::vector<std::uint64_t> statuses = file.counts(rows + "/status");
    const std::vector<std::uint64_t> digests = file.counts(rows + "/digest");
    for (std::size_t query = 0; query < statuses.size(); ++query) {
        if (const auto status = static_cast<Status>(statuses[query]); status != Status::complete)
            return fmt::format("query {} is {}", query, status_name(status));
        if (query < reference.digests.size() && digests[query] != reference.digests[query])
            return fmt::format("the front of query {} is not the reference's", query);
    }
    return "";
}

std::string table_of_workloads(const results::Hdf5Group& file) {
    std::string text = fmt::format("{:10}{:>10}{:>10}{:>17}{:>10}{:>16}\n", "workload", "queries", "compared",
                                   "reference paths", "seconds", "paths a second");
    for (const std::string& workload : file.members("/cases")) {
        const results::Hdf5Group group = file.group("/cases/" + workload);
        const double paths = group.real("reference_paths");
        const double seconds = group.real("timed_seconds");
        const std::string fault = group.text("fault");
        text += fmt::format("{:10}{:10}{:10}{:17.0f}{:10.3f}{:16.0f}{}\n", workload, group.count("queries"),
                            group.count("reference_queries"), paths, seconds, paths / seconds,
                            fault.empty() ? "" : "  " + fault);
    }
    return text;
}

std::string verdict_line(std::string_view benchmark, std::uint64_t version, bool valid, double merit) {
    return fmt::format("benchmark {}, version {}: {}, {:.0f} {}\n", benchmark, version, valid ? "valid" : "invalid",
                       merit, benchmark == kOneToAll ? "Pareto labels a second" : "reference Pareto paths a second");
}

}  // namespace

const BenchmarkClass& find_benchmark(std::string_view name) {
    std::vector<std::string> names;
    for (const BenchmarkClass& benchmark : benchmark_classes()) {
        if (same_word(benchmark.name, name)) return benchmark;
        names.emplace_back(benchmark.name);
    }
    names.emplace_back(kOneToAll);
    fail("--benchmark takes one of {}, not {}", join(names, ", "), quote(name));
}

study::Study study_of(const BenchmarkClass& benchmark) {
    return study::read_study(io::source_from_text(fmt::format("benchmark-{}", benchmark.name), benchmark.study), ".",
                             {});
}

void judge_benchmark(const BenchmarkClass& benchmark, const results::StudyRecord& study,
                     const results::Hdf5Group& file) {
    double logarithms = 0;
    bool valid = true;
    for (const results::CellRecord& cell : study.cells) {
        const std::string rows = results::variant_path(cell.name, cell.variants.front().name);
        const Reference reference = reference_for(benchmark, cell.name);
        const double paths =
            reference.paths * static_cast<double>(cell.queries) / static_cast<double>(reference.digests.size());
        const double seconds = timed_seconds(file, cell.name, rows);
        const std::string fault = fault_in(file, rows, reference);
        const results::Hdf5Group group = file.group("/cases/" + cell.name);
        group.set_count("reference_queries", reference.digests.size());
        group.set_real("reference_paths", paths);
        group.set_real("timed_seconds", seconds);
        group.set_text("fault", fault);
        valid &= fault.empty();
        logarithms += std::log(paths / seconds);
    }
    set_verdict(file, benchmark.name, valid, std::exp(logarithms / static_cast<double>(study.cells.size())));
}

void set_verdict(const results::Hdf5Group& file, std::string_view benchmark, bool valid, double merit) {
    file.set_text("benchmark", benchmark);
    file.set_count("benchmark_version", kBenchmarkVersion);
    file.set_count("valid", valid ? 1 : 0);
    file.set_real("merit", merit);
}

BenchmarkVerdict read_verdict(const std::filesystem::path& result) {
    const results::Hdf5Group file = results::Hdf5Group::open_file(result);
    if (!file.has_attribute("benchmark"))
        fail("{}: it is the result of a study file; give --overwrite", result.string());
    const std::string benchmark = file.text("benchmark");
    const bool valid = file.count("valid") != 0;
    return {valid, (benchmark == kOneToAll ? one_to_all_table(file) : table_of_workloads(file)) +
                       verdict_line(benchmark, file.count("benchmark_version"), valid, file.real("merit"))};
}

std::string verdict_after_failed_check(std::string_view benchmark) {
    return verdict_line(benchmark, kBenchmarkVersion, false, 0);
}

}  // namespace paretopath::sweep
