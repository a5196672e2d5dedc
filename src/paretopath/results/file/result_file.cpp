#include "paretopath/results/file/result_file.h"

#include <unistd.h>

#include <cmath>

#include "paretopath/base/storage/file.h"
#include "paretopath/base/text.h"
#include "paretopath/results/file/run_groups.h"
#include "paretopath/results/merge/merge.h"
#include "paretopath/search/stats/recorded_strategy.h"

namespace paretopath::results {
namespace {

void set_study(const Hdf5Group& file, const StudyRecord& study) {
    file.set_count("format_version", kResultVersion);
    file.set_text("study", study.text);
    file.set_text("study_file", study.file);
    file.set_count("quick", study.quick ? 1 : 0);
    file.set_text("scaling", study.scaling);
    file.set_count("scale", study.scale);
    if (study.limits.cached_bytes_per_second == 0) return;
    file.set_text("hardware_counters_refused", study.limits.hardware_counters);
    file.set_count("cached_bytes_per_second", study.limits.cached_bytes_per_second);
    file.set_count("uncached_bytes_per_second", study.limits.uncached_bytes_per_second);
}

void set_cell(const Hdf5Group& group, const CellRecord& cell) {
    group.set_text("case", cell.case_name);
    group.set_text("problem", cell.problem);
    group.set_text("settings", cell.settings);
    group.set_text("axes", cell.axes);
    group.set_text("criteria", join(cell.criteria, ","));
    group.set_text("graph_hash", hex_text(cell.graph_hash));
    group.set_text("graph_command", cell.graph_command);
    group.set_text("notes", json_list(cell.notes));
    if (!cell.configuration.empty()) group.set_text("configuration", cell.configuration);
    group.set_count("stand_in", cell.stand_in ? 1 : 0);
    group.set_count("nodes", cell.nodes);
    group.set_count("links", cell.links);
}

void set_variant(const Hdf5Group& group, const VariantRecord& variant) {
    group.set_text("algorithm", variant.algorithm);
    group.set_text("settings", variant.settings);
    group.set_count("exact", variant.exact ? 1 : 0);
    group.set_text("reference", variant.reference);
    group.set_text("command", variant.command);
}

// Gives a strategy to the last rows of an algorithm's group, if they came without one. Those are either the requests of
// a replay, whose algorithms have none, or rows that an earlier release saved.
void complete_strategies(Merger& merger, const std::string& group) {
    const bool is_replay = merger.size_of(group + "/stream") > 0;
    const RecordedStrategy strategy = is_replay ? RecordedStrategy::none : RecordedStrategy::unknown;
    merger.fill(strategy_column(group), merger.size_of(group + "/query"), static_cast<std::uint64_t>(strategy));
}

class ResultWriter {
public:
    ResultWriter(const Hdf5Group& file, const MergeInputs& merge)
        : file_(file),
          study_(merge.study),
          checkpoint_(merge.checkpoint),
          inventory_(merge.inventory),
          packers_(merge.packers) {
        if (inventory_.runs.empty())
            fail("there is no record of a run of this study in {}", checkpoint_.folder().string());
        if (study_.first_run > 0) earlier_ = Hdf5Group::open_file(checkpoint_.output());
    }

    void require_all_queries() const {
        for (std::uint32_t c = 0; c < study_.cells.size(); ++c) {
            for (const kernels::IndexRange& gap : inventory_.missing(c, study_.cells[c].queries_to_run())) {
                fail("query {} is not in {}; every rank must see that folder. The same command redoes what is missing",
                     gap.begin, checkpoint_.folder().string());
            }
        }
    }

    // Returns the number of queries that it has rows for.
    std::uint64_t write() {
        set_study(file_, study_);
        set_provenance(file_, inventory_.runs.rbegin()->second);
        if (earlier_) keep_runs(*earlier_);
        for (const auto& [number, run] : inventory_.runs) add_run(file_, run);
        for (const auto& [key, by_rank] : inventory_.times) {
            const auto& [run, cell] = key;
            if (!inventory_.runs.contains(run)) continue;
            std::vector<RankTimes> ranks(inventory_.runs.at(run).places.size());
            for (const auto& [rank, times] : by_rank) ranks.at(rank) = times;
            add_times(file_, run, study_.cells.at(cell).name, ranks);
        }
        std::uint64_t queries = 0;
        for (std::uint32_t c = 0; c < study_.cells.size(); ++c) queries += add_cell(c);
        return queries;
    }

private:
    void keep_runs(const Hdf5Group& earlier) const {
        file_.set_count("extended", checkpoint_.fingerprint());
        for (const std::string& number : earlier.members("/runs")) {
            const RunRecord run = read_run(earlier, number);
            add_run(file_, run);
            for (const CellRecord& cell : study_.cells) {
                if (cell.kept.queries == 0) continue;
                const std::vector<RankTimes> times = read_times(earlier, run.run, cell.kept.cell);
                if (!times.empty()) add_times(file_, run.run, cell.name, times);
            }
        }
    }

    // Returns the run that added an algorithm. Algorithms of different runs were not timed side by side.
    std::uint64_t added_in_run(const CellRecord& cell, const VariantRecord& variant) const {
        if (!earlier_ || !cell.kept.has(variant.name)) return study_.first_run;
        const Hdf5Group rows = earlier_->group(variant_path(cell.kept.cell, variant.name));
        return rows.has_attribute("added_in_run") ? rows.count("added_in_run") : 0;
    }

    std::uint64_t add_cell(std::uint32_t index) {
        CellRecord cell = study_.cells[index];
        std::span<const PieceEntry> pieces;
        if (inventory_.pieces.contains(index)) pieces = inventory_.pieces.at(index);
        // All columns are equally long, so a snapshot has a new algorithm only once it has caught up with the others.
        if (!inventory_.missing(index, {cell.queries_to_run().begin, cell.kept.queries}).empty()) {
            std::erase_if(cell.variants, [&](const VariantRecord& variant) { return !cell.kept.has(variant.name); });
            pieces = {};
        }
        if (pieces.empty() && cell.kept.queries == 0) return 0;
        const Hdf5Group group = file_.add_group("/cases/" + cell.name);
        group.set_count("index", index);
        set_cell(group, cell);
        for (std::size_t v = 0; v < cell.variants.size(); ++v) {
            const Hdf5Group columns = file_.add_group(variant_path(cell.name, cell.variants[v].name));
            columns.set_count("index", v);
            columns.set_count("added_in_run", added_in_run(cell, cell.variants[v]));
            set_variant(columns, cell.variants[v]);
        }
        Merger merger(file_, packers_);
        if (earlier_ && cell.kept.queries > 0) {
            for (const std::string top : {"/cases/", "/queries/", "/schedule/"})
                merger.keep(*earlier_, top + cell.kept.cell, top + cell.name);
        }
        merger.add(pieces, cell.queries_to_run().begin);
        for (const VariantRecord& variant : cell.variants)
            complete_strategies(merger, variant_path(cell.name, variant.name));
        const std::uint64_t queries = merger.finish();
        for (const VariantRecord& variant : cell.variants) {
            const ColumnSpec column = strategy_column(variant_path(cell.name, variant.name));
            file_.set_text_of(column.path, "names", json_list(strategy_names(variant.algorithm)));
        }
        group.set_count("queries", queries);
        return queries;
    }

    const Hdf5Group& file_;
    const StudyRecord& study_;
    const Checkpoint& checkpoint_;
    const Inventory& inventory_;
    Packers& packers_;
    std::optional<Hdf5Group> earlier_;
};

void write_then_rename(const std::filesystem::path& temporary, const std::filesystem::path& output,
                       const std::function<void(const Hdf5Group&)>& fill) {
    try {
        Hdf5Group file = Hdf5Group::create_file(temporary);
        fill(file);
        file.close();
    } catch (const InputError& error) {
        std::error_code absent;
        std::filesystem::remove(temporary, absent);
        fail("{}: cannot write it: {}", output.string(), error.what());
    }
    publish(temporary, output);
}

}  // namespace

void require_regular_output(const std::filesystem::path& output) {
    if (!output.has_filename() || std::filesystem::is_directory(output) || std::filesystem::is_other(output) ||
        output == "-")
        fail("{}: the output must be a regular file", output.string());
}

void write_results(const MergeInputs& merge, Clock::time_point start,
                   const std::function<void(const Hdf5Group&)>& complete) {
    write_then_rename(merge.checkpoint.folder() / "results.tmp", merge.checkpoint.output(), [&](const Hdf5Group& file) {
        const auto merge_start = Clock::now();
        ResultWriter writer(file, merge);
        writer.require_all_queries();
        writer.write();
        file.set_text("fingerprint", hex_text(merge.study.fingerprint));
        file.set_real("merge_seconds", seconds_since(merge_start));
        file.set_real("seconds", seconds_since(start));
        complete(file);
    });
}

void write_snapshot(const std::filesystem::path& snapshot, const StudyRecord& study, const Checkpoint& checkpoint) {
    write_then_rename(fmt::format("{}.{}.tmp", snapshot.string(), getpid()), snapshot, [&](const Hdf5Group& file) {
        const Inventory inventory = checkpoint.survey();
        Packers packers;
        if (ResultWriter(file, {study, checkpoint, inventory, packers}).write() == 0)
            fail("{} has no query yet; ranks save every checkpoint_seconds", checkpoint.folder().string());
        std::uint64_t planned = 0;
        for (const CellRecord& cell : study.cells) planned += cell.queries;
        file.set_count("queries_planned", planned);
        file.set_text("fingerprint", hex_text(study.fingerprint) + ", unfinished");  // no sweep takes it for its result
        for (const char* name : {"merge_seconds", "seconds"}) file.set_real(name, NAN);
    });
}

}  // namespace paretopath::results
