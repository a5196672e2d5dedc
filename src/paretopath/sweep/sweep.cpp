#include "paretopath/sweep/sweep.h"

#include <fmt/chrono.h>

#include "paretopath/base/text.h"
#include "paretopath/cluster/stop.h"
#include "paretopath/results/folder_lock.h"
#include "paretopath/solve/runner.h"
#include "paretopath/solve/threads.h"
#include "paretopath/sweep/cell_run.h"
#include "paretopath/sweep/study_record.h"

namespace paretopath::sweep {
namespace {

// What rank 0 finds out, and tells the others.
struct Agenda {
    Facts facts;
    std::string study_text;
    bool finished = false;
    std::uint32_t run = 0;
    std::vector<std::vector<cluster::Range>> missing;  // by cell
};

template <class Archive>
void transfer(Archive& archive, Agenda& a) {
    archive(a.facts, a.study_text, a.finished, a.run, a.missing);
}

class Sweep {
public:
    Sweep(cluster::Team& team, const SweepOptions& options, const SweepObserver& observer)
        : team_(team), options_(options), observer_(observer) {}

    void run() {
        place_ranks();
        const solve::ThreadBudget budget(threads_);
        team_.together([&] {
            if (!team_.allows_threads()) fail("this MPI library does not allow threads (MPI_THREAD_FUNNELED)");
            study_ = study::read_study(options_.study, options_.study_options);
            if (team_.leads()) make_agenda();
        });
        std::string agenda = cluster::pack(agenda_);
        team_.broadcast(agenda);
        agenda_ = cluster::unpack<Agenda>(agenda);
        if (agenda_.finished) return;
        cells_left_ =
            static_cast<double>(std::ranges::count_if(agenda_.missing, [](const auto& m) { return !m.empty(); }));
        for (std::uint32_t cell = 0; cell < study_.cells.size(); ++cell) {
            if (!agenda_.missing[cell].empty()) run_one(cell);
        }
        team_.together([&] {
            if (!team_.leads()) return;
            results::write_results(options_.output, record_of(study_, agenda_.facts), checkpoint(), start_);
            checkpoint().clear();
            observer_.note(fmt::format("wrote {}: {} queries, {:.1f} s", options_.output.string(), progress_.total,
                                       seconds_since(start_)));
        });
    }

private:
    results::Checkpoint checkpoint() const { return {options_.output, agenda_.facts.fingerprint}; }

    void place_ranks() {
        for (const std::string& bytes : team_.gather(cluster::pack(cluster::this_place(options_.threads))))
            places_.push_back(cluster::unpack<cluster::Place>(bytes));
        cluster::choose_threads(places_);
        std::vector<int> threads(places_.size());
        std::ranges::transform(places_, threads.begin(), &cluster::Place::threads);
        std::string bytes = cluster::pack(threads);
        team_.broadcast(bytes);
        threads_ = cluster::unpack<std::vector<int>>(bytes)[static_cast<std::size_t>(team_.rank())];
    }

    void make_agenda() {
        if (!options_.output.has_filename() || std::filesystem::is_directory(options_.output) ||
            std::filesystem::is_other(options_.output) || options_.output == "-") {
            fail("{}: the output must be a regular file", options_.output.string());
        }
        if (std::error_code absent; std::filesystem::equivalent(options_.output, study_.file, absent))
            fail("{}: the output would replace the study", study_.file);
        agenda_.facts = inspect(study_, graphs_);
        agenda_.study_text = study_.text;
        for (const std::string& note : agenda_.facts.notes) observer_.note(note);
        lock_.emplace(checkpoint().folder());
        agenda_.finished = already_finished();
        if (agenda_.finished) return observer_.note(fmt::format("{} is already finished", options_.output.string()));
        take_stock();
        if (const std::string warning = cluster::crowding_warning(places_); !warning.empty()) observer_.warn(warning);
        const BuildInfo& build = build_info();
        const char* const job = std::getenv("SLURM_JOB_ID");
        checkpoint().save(results::RunRecord{
            agenda_.run, fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr))), std::string(build.version),
            std::string(build.commit), std::string(build.compiler), std::string(build.flags),
            std::string(solve::find_isa("auto").name), team_.library(), job == nullptr ? "" : job, places_});
    }

    bool already_finished() const {
        if (options_.overwrite || !std::filesystem::exists(options_.output)) return false;
        try {
            if (results::result_fingerprint(options_.output) != results::hex_text(agenda_.facts.fingerprint))
                fail("{}: it holds the result of another study, graph or set of queries", options_.output.string());
        } catch (const InputError& error) {
            fail("{}; choose another output, or give --overwrite", error.what());
        }
        if (checkpoint().survey().foreign.empty())
            checkpoint().clear();  // a kill came between the result and the clean-up
        return true;
    }

    void take_stock() {
        const results::Inventory found = checkpoint().survey();
        const auto holds_rows = [](const std::filesystem::path& path) { return path.extension() == ".rows"; };
        if (!options_.overwrite && std::ranges::any_of(found.foreign, holds_rows)) {
            fail(
                "{}: it holds unfinished work of another study, graph or set of queries; restore them, choose another "
                "output, or give --overwrite",
                checkpoint().folder().string());
        }
        for (const auto& path : found.foreign) std::filesystem::remove(path);
        for (const auto& path : found.damaged) {
            observer_.warn(
                fmt::format("{} is damaged{}", path.string(), holds_rows(path) ? "; its queries are redone" : ""));
            std::filesystem::remove(path);
        }
        checkpoint().clear_temporaries();
        agenda_.run = found.next_run;
        progress_.cells = study_.cells.size();
        for (std::uint32_t cell = 0; cell < study_.cells.size(); ++cell) {
            const std::uint64_t tasks = agenda_.facts.cells[cell].tasks;
            agenda_.missing.push_back(
                (found.done.contains(cell) ? found.done.at(cell) : cluster::RangeSet()).gaps(tasks));
            progress_.total += tasks;
            progress_.done += tasks - cluster::RangeList(agenda_.missing.back()).size();
        }
        if (progress_.done == 0) return;
        observer_.note(fmt::format("resuming: {} of {} queries are done", progress_.done, progress_.total));
        if (!found.runs.empty() && found.runs.back().commit != build_info().commit)
            observer_.warn(fmt::format("they are from commit {}; each row names its run", found.runs.back().commit));
    }

    // The first rank of each machine builds the model, and the others there use its arrays in shared memory.
    Model load_model(std::uint32_t number) {
        const study::Cell& cell = study_.cells[number];
        Model model;
        team_.together([&] {
            if (study_.text != agenda_.study_text) fail("{}: the ranks read different texts", study_.file);
            if (!team_.leads_node()) return;
            cell.explain_errors([&] {
                const Graph& graph = graphs_.get(cell);
                if (graphs_.hash() != agenda_.facts.cells[number].graph_hash) fail("the graph changed during the run");
                model = Model(graph, solve::requirements_for(*cell.problem, graph, cell.request));
            });
            graphs_.keep_for(number + 1 < study_.cells.size() ? &study_.cells[number + 1] : nullptr);
        });
        if (!team_.shares_node()) return model;
        Model shared;
        ArchiveReader(team_.share([&](ArchiveWriter& archive) { archive(model); }), "the shared graph")(shared);
        shared.requirements = solve::requirements_for(*cell.problem, shared.graph, cell.request);
        return shared;
    }

    void run_one(std::uint32_t number) {
        const study::Cell& cell = study_.cells[number];
        const auto setup_start = Clock::now();
        Model model = load_model(number);
        std::unique_ptr<Workload> workload;
        team_.together([&] {
            cluster::stop_if_requested();
            cell.explain_errors([&] {
                if (cell.problem->prepare != nullptr) cell.problem->prepare(model, cell.request);
                workload = make_workload(cell, model);
                if (workload->input_hash() != agenda_.facts.cells[number].input_hash)
                    fail("the queries changed during the run");
            });
        });
        const Assignment assignment{cell,        number,       *workload, cluster::RangeList(agenda_.missing[number]),
                                    agenda_.run, team_.rank(), threads_};
        const double setup = seconds_since(setup_start);
        const double began = seconds_since(start_);
        progress_.cell = cell.name;
        progress_.cell_number = number;
        const std::uint64_t before = progress_.done;
        ++cells_begun_;
        --cells_left_;
        const auto show = [&](std::uint64_t done) {
            progress_.done = before + done;
            const double now = seconds_since(start_);
            const double rest = (now - began) * static_cast<double>(assignment.tasks.size() - done) /
                                std::max(1.0, static_cast<double>(done));
            progress_.seconds_left = done == 0 ? 0 : rest + cells_left_ * (now + rest) / cells_begun_;
            observer_.progress(progress_);
        };
        CellOutcome outcome = run_cell(team_, assignment, checkpoint(), study_.checkpoint_seconds, show);
        outcome.times.setup = setup;
        outcome.times.began = began;
        std::vector<results::RankTimes> times;
        for (const std::string& bytes :
             team_.gather(cluster::pack(Array<results::RankTimes>(std::vector{outcome.times}))))
            times.push_back(cluster::unpack<Array<results::RankTimes>>(bytes)[0]);
        team_.together([&] {
            if (team_.leads()) checkpoint().save(results::CellTimes{agenda_.run, number, std::move(times)});
            if (outcome.error) std::rethrow_exception(outcome.error);
        });
        if (team_.leads()) show(assignment.tasks.size());
    }

    cluster::Team& team_;
    const SweepOptions& options_;
    const SweepObserver& observer_;
    Clock::time_point start_ = Clock::now();
    int threads_ = 1;
    study::Study study_;
    Agenda agenda_;
    study::GraphCache graphs_;
    // On rank 0 only.
    std::vector<cluster::Place> places_;
    std::optional<results::FolderLock> lock_;
    SweepProgress progress_{};
    double cells_begun_ = 0, cells_left_ = 0;
};

}  // namespace

void run_sweep(cluster::Team& team, const SweepOptions& options, const SweepObserver& observer) {
    if (const cluster::Copies copies = cluster::copies_started(team.size()); copies.count > 1) {
        if (copies.index > 0) return observer.note(fmt::format("copy {} of this program does nothing", copies.index));
        observer.warn(
            fmt::format("the launcher started {} copies of rank 0, not one MPI job, so only this one works; use srun "
                        "--mpi=pmix, or the mpirun of the MPI library that the program was built with",
                        copies.count));
    }
    Sweep(team, options, observer).run();
}

}  // namespace paretopath::sweep
