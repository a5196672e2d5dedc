#include "paretopath/results/result_file.h"

#include <cmath>

#include "paretopath/base/file.h"
#include "paretopath/base/text.h"
#include "paretopath/results/merge.h"

namespace paretopath::results {
namespace {

constexpr std::uint64_t kResultVersion = 1;

// One value for each rank.
template <class Records, class Member>
void add_rank_column(const Hdf5Group& group, const char* name, const char* unit, const Records& records,
                     Member member) {
    using Value = std::remove_cvref_t<decltype(records[0].*member)>;
    constexpr bool kReal = std::is_same_v<Value, double>;
    Hdf5Column column(group, {name, unit, kReal ? ValueType::f64 : ValueType::u64});
    for (const auto& record : records) {
        if constexpr (kReal) {
            column.append(std::bit_cast<std::uint64_t>(record.*member));
        } else {
            column.append(static_cast<std::uint64_t>(record.*member));
        }
    }
    column.finish();
}

void set_provenance(const Hdf5Group& group, const RunRecord& run) {
    group.set_text("started", run.started);
    group.set_text("version", run.version);
    group.set_text("commit", run.commit);
    group.set_text("compiler", run.compiler);
    group.set_text("flags", run.flags);
    group.set_text("cpu", run.places.front().cpu);
    group.set_text("isa", run.isa);
    group.set_text("mpi", run.mpi);
    group.set_text("job", run.job);
    group.set_count("ranks", run.places.size());
    group.set_count("threads", static_cast<std::uint64_t>(run.places.front().threads));
    group.set_count("oversubscribed", cluster::crowding_warning(run.places).empty() ? 0 : 1);
}

void add_run(const Hdf5Group& file, const RunRecord& run) {
    const Hdf5Group group = file.add_group(fmt::format("/runs/{}", run.run));
    set_provenance(group, run);
    for (const auto& [name, member] : {std::pair{"host", &cluster::Place::host},
                                       {"affinity", &cluster::Place::affinity},
                                       {"cpu", &cluster::Place::cpu}}) {
        std::vector<std::string> texts;
        texts.reserve(run.places.size());
        for (const cluster::Place& place : run.places) texts.push_back(place.*member);
        group.add_texts(name, texts);
    }
    add_rank_column(group, "cpus", "CPUs", run.places, &cluster::Place::cpus);
    add_rank_column(group, "threads", "threads", run.places, &cluster::Place::threads);
}

void add_times(const Hdf5Group& file, const CellTimes& times, const CellRecord& cell) {
    const Hdf5Group group = file.add_group(fmt::format("/runs/{}/cells/{}", times.run, cell.name));
    for (const auto& [name, member] : {std::pair{"setup", &RankTimes::setup},
                                       {"began", &RankTimes::began},
                                       {"elapsed", &RankTimes::elapsed},
                                       {"compute", &RankTimes::compute},
                                       {"wait", &RankTimes::wait},
                                       {"communication", &RankTimes::communication},
                                       {"io", &RankTimes::io}}) {
        add_rank_column(group, name, "s", times.ranks, member);
    }
    add_rank_column(group, "queries", "queries", times.ranks, &RankTimes::queries);
}

void add_cell(const Hdf5Group& file, const CellRecord& cell, std::size_t index) {
    const Hdf5Group group = file.add_group("/cases/" + cell.name);
    group.set_count("index", index);
    group.set_text("case", cell.case_name);
    group.set_text("problem", cell.problem);
    group.set_text("settings", cell.settings);
    group.set_text("axes", cell.axes);
    group.set_text("criteria", join(cell.criteria, ","));
    group.set_text("graph_hash", hex_text(cell.graph_hash));
    group.set_count("stand_in", cell.stand_in ? 1 : 0);
    group.set_count("nodes", cell.nodes);
    group.set_count("links", cell.links);
    group.set_count("queries", cell.queries);
    for (std::size_t v = 0; v < cell.variants.size(); ++v) {
        const VariantRecord& variant = cell.variants[v];
        const Hdf5Group columns = file.add_group(variant_path(cell.name, variant.name));
        columns.set_count("index", v);
        columns.set_text("algorithm", variant.algorithm);
        columns.set_text("settings", variant.settings);
        columns.set_count("exact", variant.exact ? 1 : 0);
        columns.set_text("reference", variant.reference);
    }
}

void fill_results(const Hdf5Group& file, const StudyRecord& study, const Checkpoint& checkpoint) {
    Inventory inventory = checkpoint.survey();
    file.set_count("format_version", kResultVersion);
    file.set_text("fingerprint", hex_text(study.fingerprint));
    file.set_text("study", study.text);
    file.set_text("study_file", study.file);
    file.set_count("quick", study.quick ? 1 : 0);
    file.set_text("scaling", study.scaling);
    file.set_count("scale", study.scale);
    if (inventory.runs.empty()) fail("the record of this run has vanished from {}", checkpoint.folder().string());
    set_provenance(file, inventory.runs.back());
    for (const RunRecord& run : inventory.runs) add_run(file, run);
    for (const CellTimes& times : inventory.times) {
        if (std::ranges::count(inventory.runs, times.run, &RunRecord::run) > 0)
            add_times(file, times, study.cells.at(times.cell));
    }
    for (std::uint32_t c = 0; c < study.cells.size(); ++c) {
        add_cell(file, study.cells[c], c);
        merge_rows(checkpoint, std::move(inventory.pieces[c]), study.cells[c].queries, file);
    }
}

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

}  // namespace

void write_results(const std::filesystem::path& output, const StudyRecord& study, const Checkpoint& checkpoint,
                   Clock::time_point start) {
    const std::filesystem::path temporary = checkpoint.folder() / "results.tmp";
    const auto merge_start = Clock::now();
    try {
        Hdf5Group file = Hdf5Group::create_file(temporary);
        fill_results(file, study, checkpoint);
        file.set_real("merge_seconds", seconds_since(merge_start));
        file.set_real("seconds", seconds_since(start));
        file.close();
    } catch (const InputError& error) {
        checkpoint.clear_temporaries();
        fail("{}: cannot write it: {}", output.string(), error.what());
    }
    publish(temporary, output);
}

std::string result_fingerprint(const std::filesystem::path& path) {
    std::string fingerprint;
    read_results(path, [&](const Hdf5Group& file) { fingerprint = printable(file.text("fingerprint")); });
    return fingerprint;
}

void read_task_times(const std::filesystem::path& path,
                     const std::function<void(const std::string&, std::span<const double>)>& visit) {
    read_results(path, [&](const Hdf5Group& file) {
        for (const std::string& cell : file.members("/schedule")) {
            const std::vector<double> times = file.reals("/schedule/" + cell + "/seconds");
            if (times.empty() || !std::ranges::all_of(times, [](double t) { return t >= 0 && t < HUGE_VAL; }))
                fail("the times of {} are damaged", quote(cell));
            visit(cell, times);
        }
    });
}

}  // namespace paretopath::results
