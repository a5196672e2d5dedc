#include "paretopath/sweep/across_ranks/one_to_all_benchmark.h"

#include <algorithm>
#include <cmath>

#include "paretopath/generate/scale_free.h"

namespace paretopath::sweep {
namespace {

// The peak resident memory of whole runs, fitted to `/usr/bin/time -f %M` at scales 12 to 18 and checked at 19 and
// 23. The labels are fitted up to scale 20.
struct MemoryModel {
    double labels_of_a_node_at_scale_16 = 56;  // for the source with the most
    double more_labels_of_a_node_a_scale = 5;
    double bytes_of_a_label = 20;   // in the search, kept, and in the validator
    double bytes_of_a_node = 200;   // with its arcs
    double bytes_of_a_rank = 40e6;  // the program, MPI and the copies of hubs
};
constexpr MemoryModel kMemory;

constexpr std::string_view kStudy = R"([[case]]
name = "scale-free"
generate = {{ model = "scale-free", nodes = {}, links_per_node = 2, seed = 1 }}
criteria = ["delay", "cost", "bandwidth"]
queries = {{ count = 8, seed = 1 }}
to_all = true
counts = true
parallel = "ranks"
validate = true
)";
const std::string kCell = "/cases/scale-free";
const std::string kRows = kCell + "/auto/";
constexpr std::array<const char*, 5> kQuartileNames{"merit_least", "merit_first_quartile", "merit_median",
                                                    "merit_third_quartile", "merit_greatest"};

// Interpolates between the two nearest of the sorted values.
double quantile_of(const std::vector<double>& sorted, double share) {
    const double place = share * static_cast<double>(sorted.size() - 1);
    const auto below = static_cast<std::size_t>(place);
    return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)], place - std::floor(place));
}

// Returns what is wrong with the answers, or an empty text if nothing is. One that breaks a rule has ended the run.
std::string fault_of_sources(const results::Hdf5Group& file) {
    const std::vector<std::uint64_t> statuses = file.counts(kRows + "status");
    const std::vector<std::uint64_t> labels = file.counts(kRows + "front_size");
    const std::vector<std::uint64_t> validated = file.counts(kRows + "labels_validated");
    for (std::size_t query = 0; query < statuses.size(); ++query) {
        if (const auto status = static_cast<Status>(statuses[query]); status != Status::complete)
            return fmt::format("query {} is {}", query, status_name(status));
        if (validated[query] != labels[query]) return fmt::format("not all labels of query {} were validated", query);
    }
    return "";
}

std::string size_text(double bytes) {
    if (bytes >= 1e12) return fmt::format("{:.1f} TB", bytes / 1e12);
    return bytes >= 1e9 ? fmt::format("{:.1f} GB", bytes / 1e9) : fmt::format("{:.0f} MB", bytes / 1e6);
}

}  // namespace

study::Study one_to_all_study(unsigned scale, const study::StudyOptions& options) {
    const std::uint64_t nodes = std::uint64_t{1} << scale;
    if (nodes * options.scale > generate::ScaleFree::kMostNodes)
        fail("--scale {} with --weak-nodes {} is past 2^{} nodes", scale, options.scale, kGreatestScale);
    return study::read_study(io::source_from_text(fmt::format("benchmark-{}", kOneToAll), fmt::format(kStudy, nodes)),
                             ".", {.scaling = options.scaling, .scale = options.scale});
}

void judge_one_to_all(unsigned scale, const results::Hdf5Group& file) {
    std::vector<double> rates = file.reals(kRows + "labels_per_second");
    std::ranges::sort(rates);
    double inverses = 0;
    for (const double rate : rates) inverses += 1 / rate;
    const std::string fault = fault_of_sources(file);
    file.group(kCell).set_text("fault", fault);
    set_verdict(file, kOneToAll, fault.empty(), static_cast<double>(rates.size()) / inverses);
    file.set_count("benchmark_scale", scale);
    for (std::size_t quarter = 0; quarter < kQuartileNames.size(); ++quarter)
        file.set_real(kQuartileNames[quarter], quantile_of(rates, static_cast<double>(quarter) / 4));
}

std::string one_to_all_table(const results::Hdf5Group& file) {
    const results::Hdf5Group cell = file.group(kCell);
    const std::vector<std::uint64_t> labels = file.counts(kRows + "front_size");
    const std::vector<double> seconds = file.reals(kRows + "seconds");
    const std::vector<double> rates = file.reals(kRows + "labels_per_second");
    const std::vector<double> validating = file.reals(kRows + "seconds_validating");
    std::string text =
        fmt::format("{} nodes, {} links\n{:>10}{:>15}{:>10}{:>17}{:>19}\n", cell.count("nodes"), cell.count("links"),
                    "query", "labels", "seconds", "labels a second", "seconds to check");
    for (std::size_t query = 0; query < labels.size(); ++query) {
        text += fmt::format("{:>10}{:15}{:10.3f}{:17.0f}{:19.3f}\n", query, labels[query], seconds[query], rates[query],
                            validating[query]);
    }
    text += "labels a second, from the least by quartiles to the greatest:";
    for (const char* name : kQuartileNames) text += fmt::format(" {:.0f}", file.real(name));
    const std::string fault = cell.text("fault");
    return text + '\n' + (fault.empty() ? "" : fault + '\n');
}

std::string one_to_all_memory(const study::Study& study) {
    constexpr std::uint64_t kMostRanks = 1 << 16;
    const auto nodes =
        static_cast<double>(study.cells.front().generator.count("nodes", 1, generate::ScaleFree::kMostNodes));
    const double labels_of_a_node =
        kMemory.labels_of_a_node_at_scale_16 + kMemory.more_labels_of_a_node_a_scale * (std::log2(nodes) - 16);
    const double labels = nodes * std::max(1.0, labels_of_a_node);
    const double shared_out = labels * kMemory.bytes_of_a_label + nodes * kMemory.bytes_of_a_node;
    std::string text =
        fmt::format("{:.0f} nodes, with up to about {:.2g} labels from a source, need about:\n", nodes, labels);
    text += fmt::format("{:>8}{:>12}{:>12}\n", "ranks", "each rank", "in all");
    for (std::uint64_t ranks = 1; ranks <= kMostRanks; ranks *= 4) {
        const double share = shared_out / static_cast<double>(ranks);
        const double each = share + kMemory.bytes_of_a_rank;
        text += fmt::format("{:8}{:>12}{:>12}\n", ranks, size_text(each), size_text(each * static_cast<double>(ranks)));
        if (share < kMemory.bytes_of_a_rank) break;
    }
    return text;
}

}  // namespace paretopath::sweep
