#include "paretopath/sweep/sweep.h"

#include <fmt/chrono.h>

#include "paretopath/solve/runner.h"
#include "paretopath/solve/threads.h"
#include "paretopath/sweep/distributed_packers.h"
#include "paretopath/sweep/prepare/study_record.h"
#include "paretopath/sweep/rank_loop.h"

namespace paretopath::sweep {
namespace {

bool wants_stats(const study::Cell& cell) {
    return std::ranges::any_of(cell.variants,
                               [](const study::Variant& variant) { return variant.request.search.stats; });
}

class Sweep {
public:
    Sweep(cluster::Communicator& team, const SweepOptions& options, const SweepObserver& observer)
        : team_(team), options_(options), observer_(observer) {}

    void run() {
        place_ranks();
        const solve::ThreadBudget budget(threads_);
        team_.together([&] {
            if (!team_.allows_threads()) fail("this MPI library does not allow threads (MPI_THREAD_FUNNELED)");
            study_ = read_study(options_);
            if (team_.leads()) begin_run();
        });
        agenda_ = from_rank_0(agenda_);
        if (agenda_.finished) return;
        team_.together([&] {
            if (study_.text != agenda_.study_text) fail("{}: the ranks read different texts", study_.file);
        });
        const results::Checkpoint checkpoint(options_.output, agenda_.checkpoint_fingerprint);
        const std::exception_ptr error =
            RankLoop(team_, study_, agenda_, checkpoint, graphs_, observer_, {threads_, host_threads_, start_}).work();
        team_.together([&] {
            if (error) std::rethrow_exception(error);
        });
        merge_together(team_, [&](results::Packers& packers) { write_result(checkpoint, packers); });
    }

private:
    template <class T>
    T from_rank_0(const T& value) {
        std::string bytes = pack(value);
        team_.broadcast(bytes);
        return unpack<T>(bytes);
    }

    void place_ranks() {
        team_.form_nodes(options_.ranks_per_node);
        for (const std::string& bytes : team_.gather(pack(cluster::this_place(options_.threads, team_.tree().leader))))
            places_.push_back(unpack<cluster::Place>(bytes));
        cluster::choose_threads(places_);
        std::vector<int> threads(places_.size());
        std::ranges::transform(places_, threads.begin(), &cluster::Place::threads);
        const auto rank = static_cast<std::size_t>(team_.rank());
        threads_ = from_rank_0(threads)[rank];
        host_threads_ = from_rank_0(cluster::threads_on_hosts(places_))[rank];
    }

    void begin_run() {
        agenda_ = make_agenda(study_, options_, observer_, graphs_, own_);
        if (agenda_.finished) return;
        agenda_.in_step |= team_.size() == 1;
        if (std::ranges::any_of(study_.cells, wants_stats)) own_.record.limits = measure_machine();
        if (const std::string& refusal = own_.record.limits.hardware_counters; !refusal.empty())
            observer_.note("no hardware counters are recorded: " + refusal);
        const std::string crowding = cluster::crowding_warning(places_);
        if (const std::string warning = crowding.empty() ? cluster::shared_core_warning(places_) : crowding;
            !warning.empty())
            observer_.warn(warning);
        const BuildInfo& build = build_info();
        const char* const job = std::getenv("SLURM_JOB_ID");
        const results::Checkpoint checkpoint(options_.output, agenda_.checkpoint_fingerprint);
        checkpoint.save(own_.record, agenda_.run);
        checkpoint.save(results::RunRecord{
            agenda_.run, fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr))), std::string(build.version),
            std::string(build.commit), std::string(build.compiler), std::string(build.flags),
            std::string(solve::find_isa("auto").name), team_.has_mpi() ? cluster::Communicator::library() : "none",
            job == nullptr ? "" : job, places_, agenda_.in_step});
    }

    void write_result(const results::Checkpoint& checkpoint, results::Packers& packers) {
        checkpoint.add_run(agenda_.run, own_.inventory);
        results::write_results({own_.record, checkpoint, own_.inventory, packers}, start_,
                               [&](const results::Hdf5Group& file) {
                                   if (options_.benchmark != nullptr)
                                       judge_benchmark(*options_.benchmark, own_.record, file);
                               });
        checkpoint.clear();
        observer_.note(fmt::format("wrote {}: {} queries, {:.1f} s", options_.output.string(), agenda_.queries,
                                   seconds_since(start_)));
    }

    cluster::Communicator& team_;
    const SweepOptions& options_;
    const SweepObserver& observer_;
    Clock::time_point start_ = Clock::now();
    int threads_ = 1, host_threads_ = 1;
    study::Study study_;
    RunPlan agenda_;
    study::GraphCache graphs_;
    // On rank 0 only.
    std::vector<cluster::Place> places_;
    RootState own_;
};

}  // namespace

study::Study read_study(const SweepOptions& options) {
    return options.benchmark != nullptr ? study_of(*options.benchmark)
                                        : study::read_study(options.study, options.study_options);
}

void run_sweep(cluster::Communicator& team, const SweepOptions& options, const SweepObserver& observer) {
    Sweep(team, options, observer).run();
}

}  // namespace paretopath::sweep
