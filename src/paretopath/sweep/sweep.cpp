#include "paretopath/sweep/sweep.h"

#include <fmt/chrono.h>

#include "paretopath/base/text.h"
#include "paretopath/cluster/stop.h"
#include "paretopath/results/result_reader.h"
#include "paretopath/solve/runner.h"
#include "paretopath/solve/threads.h"
#include "paretopath/sweep/agenda.h"
#include "paretopath/sweep/cell_run.h"
#include "paretopath/sweep/solver_protocol.h"
#include "paretopath/sweep/study_record.h"

namespace paretopath::sweep {
namespace {

bool wants_stats(const study::Cell& cell) {
    return std::ranges::any_of(cell.variants,
                               [](const study::Variant& variant) { return variant.request.search.stats; });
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
            study_ = read_study(options_);
            if (team_.leads()) begin_run();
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
            results::write_results(own_.record, checkpoint(), start_, [&](const results::Hdf5Group& file) {
                if (options_.benchmark != nullptr) judge_benchmark(*options_.benchmark, own_.record, file);
            });
            checkpoint().clear();
            observer_.note(fmt::format("wrote {}: {} queries, {:.1f} s", options_.output.string(), progress_.total,
                                       seconds_since(start_)));
        });
    }

private:
    results::Checkpoint checkpoint() const { return {options_.output, agenda_.checkpoint_fingerprint}; }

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

    void begin_run() {
        agenda_ = make_agenda(study_, options_, observer_, graphs_, own_);
        if (agenda_.finished) return;
        progress_ = {.cells = study_.cells.size(), .done = own_.queries_done, .total = own_.queries};
        if (std::ranges::any_of(study_.cells, wants_stats)) own_.record.limits = measure_machine();
        if (const std::string& refusal = own_.record.limits.hardware_counters; !refusal.empty())
            observer_.note("no hardware counters are recorded: " + refusal);
        checkpoint().save(own_.record, agenda_.run);
        if (const std::string warning = cluster::crowding_warning(places_); !warning.empty()) observer_.warn(warning);
        const BuildInfo& build = build_info();
        const char* const job = std::getenv("SLURM_JOB_ID");
        checkpoint().save(results::RunRecord{
            agenda_.run, fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr))), std::string(build.version),
            std::string(build.commit), std::string(build.compiler), std::string(build.flags),
            std::string(solve::find_isa("auto").name), team_.library(), job == nullptr ? "" : job, places_});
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

    Surroundings prepare_surroundings(std::uint32_t number, const Model& model) {
        const study::Cell& cell = study_.cells[number];
        const results::Kept& kept = agenda_.kept[number];
        std::string digests;
        team_.together([&] {
            if (!team_.leads()) return;
            if (std::ranges::any_of(cell.variants, &study::Variant::is_command))
                write_protocol_graph(model, checkpoint().graph_file());
            if (kept.queries > 0 && !cell.replay)
                digests = cluster::pack(Array<std::uint64_t>(results::read_proved_digests(options_.output, kept)));
        });
        if (kept.queries > 0) team_.broadcast(digests);
        return {kept, digests.empty() ? Array<std::uint64_t>() : cluster::unpack<Array<std::uint64_t>>(digests),
                checkpoint().graph_file(), observer_.warn};
    }

    void run_one(std::uint32_t number) {
        const study::Cell& cell = study_.cells[number];
        const auto setup_start = Clock::now();
        Model model = load_model(number);
        Surroundings surroundings = prepare_surroundings(number, model);
        std::unique_ptr<Workload> workload;
        team_.together([&] {
            cluster::stop_if_requested();
            cell.explain_errors([&] {
                if (cell.problem->prepare != nullptr) cell.problem->prepare(model, cell.request);
                workload = make_workload(cell, model, std::move(surroundings));
                if (workload->input_hash() != agenda_.facts.cells[number].input_hash)
                    fail("the queries changed during the run");
            });
        });
        const Assignment assignment{cell,        number,       *workload, cluster::RangeList(agenda_.missing[number]),
                                    agenda_.run, team_.rank(), threads_,  agenda_.kept[number].queries};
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
    Stewardship own_;
    SweepProgress progress_{};
    double cells_begun_ = 0, cells_left_ = 0;
};

}  // namespace

study::Study read_study(const SweepOptions& options) {
    return options.benchmark != nullptr ? study_of(*options.benchmark)
                                        : study::read_study(options.study, options.study_options);
}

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
