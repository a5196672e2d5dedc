#include "paretopath/sweep/prepare/run_plan.h"

#include "paretopath/base/storage/hash.h"
#include "paretopath/sweep/prepare/extension.h"
#include "paretopath/sweep/prepare/study_record.h"

namespace paretopath::sweep {
namespace {

class Planner {
public:
    Planner(const study::Study& study, const SweepOptions& options, const SweepObserver& observer, RootState& own)
        : study_(study), options_(options), observer_(observer), own_(own), output_(options.output.string()) {}

    RunPlan plan(study::GraphCache& graphs) {
        results::require_regular_output(options_.output);
        if (std::error_code absent; std::filesystem::equivalent(options_.output, study_.file, absent))
            fail("{}: the output would replace the study", study_.file);
        agenda_ = {.facts = inspect(study_, graphs), .study_text = study_.text};
        agenda_.checkpoint_fingerprint = agenda_.facts.fingerprint;
        agenda_.kept.resize(study_.cells.size());
        for (const std::string& note : agenda_.facts.notes) observer_.note(note);
        own_.lock.emplace(checkpoint().folder());
        own_.record = record_of(study_, agenda_.facts);
        if (!options_.overwrite && std::filesystem::exists(options_.output)) meet_earlier_result(graphs);
        if (!agenda_.finished) take_stock();
        return agenda_;
    }

private:
    results::Checkpoint checkpoint() const { return {options_.output, agenda_.checkpoint_fingerprint}; }

    void meet_earlier_result(study::GraphCache& graphs) {
        results::EarlierResult earlier;
        try {
            earlier = results::read_earlier_result(options_.output);
        } catch (const InputError& error) {
            fail("{}; choose another output, or give --overwrite", error.what());
        }
        agenda_.finished = earlier.fingerprint == results::hex_text(agenda_.facts.fingerprint);
        if (agenda_.finished) {
            agenda_.checkpoint_fingerprint = earlier.checkpoint_fingerprint.value_or(agenda_.facts.fingerprint);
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
            agenda_.kept = rows_to_keep(study_, agenda_.facts, earlier, graphs);
        } catch (const InputError& error) {
            fail("{}: it cannot be extended: {}", output_, error.what());
        }
        // Its rows lack the algorithms that are kept, so they must not be taken for those of a whole run.
        agenda_.checkpoint_fingerprint = hash_text(earlier.fingerprint, agenda_.facts.fingerprint);
        own_.record.first_run = earlier.next_run;
        for (std::size_t c = 0; c < study_.cells.size(); ++c) own_.record.cells[c].kept = agenda_.kept[c];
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
                "another "
                "output, or give --overwrite",
                checkpoint().folder().string(), options_.extend ? " and finish that first" : "");
        }
        for (const auto& path : found.foreign) std::filesystem::remove(path);
        for (const auto& path : found.damaged) {
            observer_.warn(
                fmt::format("{} is damaged{}", path.string(), holds_rows(path) ? "; its lost queries are redone" : ""));
            if (path.extension() != ".journal") std::filesystem::remove(path);  // a journal's other records stay
        }
        checkpoint().clear_temporaries();
        if (is_timed() && found.forget_untimed_work())
            observer_.note("an earlier run saved no time for some of its queries, so they are redone");
        return found;
    }

    // Whether the time of each cell as a whole is what the run is for.
    bool is_timed() const {
        return options_.in_step || options_.benchmark != nullptr || study_.options.scaling != study::Scaling::strong;
    }

    void take_stock() {
        const results::Inventory& found = own_.inventory = usable_checkpoints();
        agenda_.run = std::max(found.next_run, own_.record.first_run);
        for (std::uint32_t cell = 0; cell < study_.cells.size(); ++cell) {
            const cluster::Range due = own_.record.cells[cell].queries_to_run();
            agenda_.missing.push_back(found.missing(cell, due));
            agenda_.queries += due.size();
            agenda_.queries_done += due.size() - cluster::RangeList(agenda_.missing.back()).size();
        }
        agenda_.in_step = is_timed() || study_.cells.size() == 1;
        if (agenda_.queries_done == 0) return;
        observer_.note(fmt::format("resuming: {} of {} queries are done", agenda_.queries_done, agenda_.queries));
        if (!found.runs.empty() && found.runs.rbegin()->second.commit != build_info().commit)
            observer_.warn(
                fmt::format("they are from commit {}; each row names its run", found.runs.rbegin()->second.commit));
    }

    const study::Study& study_;
    const SweepOptions& options_;
    const SweepObserver& observer_;
    RootState& own_;
    std::string output_;
    RunPlan agenda_;
};

}  // namespace

RunPlan make_agenda(const study::Study& study, const SweepOptions& options, const SweepObserver& observer,
                    study::GraphCache& graphs, RootState& own) {
    return Planner(study, options, observer, own).plan(graphs);
}

}  // namespace paretopath::sweep
