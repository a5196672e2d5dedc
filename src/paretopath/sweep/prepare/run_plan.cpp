#include "paretopath/sweep/prepare/run_plan.h"

#include "paretopath/base/storage/hash.h"
#include "paretopath/sweep/prepare/extension.h"
#include "paretopath/sweep/prepare/study_record.h"

namespace paretopath::sweep {
namespace {

class RunPlanner {
public:
    RunPlanner(const study::Study& study, const SweepOptions& options, const SweepObserver& observer, RootState& root)
        : study_(study), options_(options), observer_(observer), root_(root), output_(options.output.string()) {}

    RunPlan plan(study::GraphCache& graphs) {
        results::require_regular_output(options_.output);
        if (std::error_code absent; std::filesystem::equivalent(options_.output, study_.file, absent))
            fail("{}: the output would replace the study", study_.file);
        run_plan_ = {.inputs = inspect(study_, graphs), .study_text = study_.text};
        run_plan_.checkpoint_fingerprint = run_plan_.inputs.fingerprint;
        run_plan_.kept.resize(study_.cells.size());
        for (const std::string& note : run_plan_.inputs.notes) observer_.note(note);
        root_.lock.emplace(checkpoint().folder());
        root_.record = record_of(study_, run_plan_.inputs);
        if (!options_.overwrite && std::filesystem::exists(options_.output)) examine_earlier_result(graphs);
        if (!run_plan_.finished) find_missing_queries();
        return run_plan_;
    }

private:
    results::Checkpoint checkpoint() const { return {options_.output, run_plan_.checkpoint_fingerprint}; }

    void examine_earlier_result(study::GraphCache& graphs) {
        results::EarlierResult earlier;
        try {
            earlier = results::read_earlier_result(options_.output);
        } catch (const InputError& error) {
            fail("{}; choose another output, or give --overwrite", error.what());
        }
        run_plan_.finished = earlier.fingerprint == results::hex_text(run_plan_.inputs.fingerprint);
        if (run_plan_.finished) {
            run_plan_.checkpoint_fingerprint = earlier.checkpoint_fingerprint.value_or(run_plan_.inputs.fingerprint);
            if (checkpoint().survey().foreign.empty()) checkpoint().clear();  // a kill came before the clean-up
            return observer_.note(fmt::format("{} is already finished", output_));
        }
        if (!options_.extend) {
            fail(
                "{}: it holds the result of another study, graph or set of queries; give --extend if the study has "
                "only grown, choose another output, or give --overwrite",
                output_);
        }
        try {
            run_plan_.kept = rows_to_keep(study_, run_plan_.inputs, earlier, graphs);
        } catch (const InputError& error) {
            fail("{}: it cannot be extended: {}", output_, error.what());
        }
        // An extension's journals lack the rows that are kept, so another fingerprint tells them from a whole run's.
        run_plan_.checkpoint_fingerprint = hash_text(earlier.fingerprint, run_plan_.inputs.fingerprint);
        root_.record.first_run = earlier.next_run;
        for (std::size_t c = 0; c < study_.cells.size(); ++c) root_.record.cells[c].kept = run_plan_.kept[c];
        observer_.note(fmt::format("extending {}: only what is new is computed", output_));
    }

    results::Inventory usable_checkpoints() const {
        results::Inventory found = checkpoint().survey();
        const auto holds_rows = [](const std::filesystem::path& path) {
            return path.extension() == ".rows" || path.extension() == ".journal";
        };
        if (!options_.overwrite && std::ranges::any_of(found.foreign, holds_rows)) {
            fail(
                "{}: it holds unfinished work of another study, graph or set of queries; restore them{}, choose "
                "another output, or give --overwrite",
                checkpoint().folder().string(), options_.extend ? " and finish that first" : "");
        }
        for (const auto& path : found.foreign) std::filesystem::remove(path);
        for (const auto& path : found.damaged) {
            observer_.warn(
                fmt::format("{} is damaged{}", path.string(), holds_rows(path) ? "; its lost queries are redone" : ""));
            if (path.extension() != ".journal") std::filesystem::remove(path);  // a journal's other records stay
        }
        checkpoint().clear_temporaries();
        const bool forgot_work = is_timed() && found.forget_untimed_work();
        if (forgot_work) observer_.note("an earlier run saved no time for some of its queries, so they are redone");
        return found;
    }

    // Whether the time of each cell as a whole is what the run is for.
    bool is_timed() const {
        return options_.in_step || options_.benchmark != nullptr || study_.options.scaling != study::Scaling::strong;
    }

    void find_missing_queries() {
        const results::Inventory& found = root_.inventory = usable_checkpoints();
        run_plan_.run = std::max(found.next_run, root_.record.first_run);
        for (std::uint32_t cell = 0; cell < study_.cells.size(); ++cell) {
            const kernels::IndexRange due = root_.record.cells[cell].queries_to_run();
            run_plan_.missing.push_back(found.missing(cell, due));
            run_plan_.queries += due.size();
            run_plan_.queries_done += due.size() - kernels::RangeList(run_plan_.missing.back()).size();
        }
        run_plan_.in_step =
            is_timed() || study_.cells.size() == 1 || std::ranges::any_of(study_.cells, &study::Cell::across_ranks);
        if (run_plan_.queries_done == 0) return;
        observer_.note(fmt::format("resuming: {} of {} queries are done", run_plan_.queries_done, run_plan_.queries));
        if (!found.runs.empty() && found.runs.rbegin()->second.commit != build_info().commit)
            observer_.warn(
                fmt::format("they are from commit {}; each row names its run", found.runs.rbegin()->second.commit));
    }

    const study::Study& study_;
    const SweepOptions& options_;
    const SweepObserver& observer_;
    RootState& root_;
    std::string output_;
    RunPlan run_plan_;
};

}  // namespace

RunPlan make_run_plan(const study::Study& study, const SweepOptions& options, const SweepObserver& observer,
                      study::GraphCache& graphs, RootState& root) {
    return RunPlanner(study, options, observer, root).plan(graphs);
}

}  // namespace paretopath::sweep
