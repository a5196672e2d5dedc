#include "paretopath/results/file/result_reader.h"

#include <algorithm>
#include <cmath>

#include "paretopath/base/text.h"
#include "paretopath/results/file/result_file.h"
#include "paretopath/search/answer.h"

namespace paretopath::results {
namespace {

void read_results(const std::filesystem::path& path, const std::function<void(const Hdf5Group&)>& read) {
    std::uint64_t version = 0;
    try {
        const Hdf5Group file = Hdf5Group::open_file(path);
        version = file.count("format_version");
        if (version == kResultVersion) return read(file);
    } catch (const InputError& error) {
        fail("{}: it is not a result of paretopath-sweep ({})", path.string(), error.what());
    }
    fail("{}: it has format version {}, and this release reads version {}", path.string(), version, kResultVersion);
}

bool ran_across_ranks(const Hdf5Group& file, const std::string& cell) {
    return std::ranges::any_of(file.members("/cases/" + cell), [&](const std::string& variant) {
        return file.has(variant_path(cell, variant) + "/search_ranks");
    });
}

}  // namespace

EarlierResult read_earlier_result(const std::filesystem::path& path) {
    EarlierResult earlier;
    read_results(path, [&](const Hdf5Group& file) {
        earlier = {.fingerprint = printable(file.text("fingerprint")),
                   .text = file.text("study"),
                   .scaling = file.text("scaling"),
                   .quick = file.count("quick") != 0,
                   .benchmark = file.has_attribute("benchmark")};
        if (file.has_attribute("extended")) earlier.checkpoint_fingerprint = file.count("extended");
        for (const std::string& run : file.members("/runs"))
            earlier.next_run = std::max(earlier.next_run, static_cast<std::uint32_t>(parse_count(run).value_or(0) + 1));
        for (const std::string& cell : file.members("/cases"))
            earlier.queries[cell] = file.group("/cases/" + cell).count("queries");
    });
    return earlier;
}

std::vector<std::uint64_t> read_proved_digests(const std::filesystem::path& path, const KeptRows& kept) {
    std::vector<std::uint64_t> proved(kept.queries);
    read_results(path, [&](const Hdf5Group& file) {
        for (const std::string& variant : kept.variants) {
            const Hdf5Group rows = file.group(variant_path(kept.cell, variant));
            const std::vector<std::uint64_t> statuses = rows.counts("status");
            const std::vector<std::uint64_t> digests = rows.counts("digest");
            for (std::size_t query = 0; query < std::min({proved.size(), statuses.size(), digests.size()}); ++query) {
                const auto status = static_cast<Status>(statuses[query]);
                if (status == Status::complete || status == Status::no_path) proved[query] = digests[query];
            }
        }
    });
    return proved;
}

std::vector<double> read_column(const std::filesystem::path& path, const std::string& column) {
    std::vector<double> values;
    read_results(path, [&](const Hdf5Group& file) { values = file.reals(column); });
    return values;
}

void read_task_times(const std::filesystem::path& path,
                     const std::function<void(const std::string&, std::span<const double>)>& visit) {
    read_results(path, [&](const Hdf5Group& file) {
        for (const std::string& cell : file.members("/schedule")) {
            if (ran_across_ranks(file, cell)) continue;
            const std::vector<double> times = file.reals("/schedule/" + cell + "/seconds");
            if (times.empty() || !std::ranges::all_of(times, [](double t) { return t >= 0 && t < HUGE_VAL; }))
                fail("the times of {} are damaged", quote(cell));
            visit(cell, times);
        }
    });
}

}  // namespace paretopath::results
