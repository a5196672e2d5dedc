#include "paretopath/sweep/sweep.h"

#include <fmt/chrono.h>

#include "paretopath/solve/runner.h"
#include "paretopath/solve/threads.h"
#include "paretopath/sweep/across_ranks/one_to_all_benchmark.h"
#include "paretopath/sweep/distributed_packers.h"
#include "paretopath/sweep/external/failed_commands.h"
#include "paretopath/sweep/prepare/study_record.h"
#include "paretopath/sweep/rank_loop.h"

namespace paretopath::sweep {
namespace {

bool wants_stats(const study::Cell& cell) {
    return std::ranges::any_of(cell.variants,
                               [](const study::AlgorithmVariant& variant) { return variant.request.search.stats; });
}

class Sweep {
public:
    Sweep(cluster::Communicator& communicator, const SweepOptions& options, const SweepObserver& observer)
        : communicator_(communicator), options_(options), observer_(observer) {}

    void run() {
        place_ranks();
        const solve::ThreadBudget budget(threads_);
        communicator_.run_collectively([&] {
            if (!communicator_.allows_threads()) fail("this MPI library does not allow threads (MPI_THREAD_FUNNELED)");
            study_ = read_study(options_);
            if (communicator_.is_root()) begin_run();
        });
        run_plan_ = from_root(run_plan_);
        if (!run_plan_.finished) compute_and_merge();
        communicator_.run_collectively([&] {
            if (communicator_.is_root()) require_answers_of_commands(study_, options_.output);
        });
    }

private:
    void compute_and_merge() {
        communicator_.run_collectively([&] {
            if (study_.text != run_plan_.study_text) fail("{}: the ranks read different texts", study_.file);
        });
        const results::Checkpoint checkpoint(options_.output, run_plan_.checkpoint_fingerprint);
        const std::exception_ptr error = RankLoop(communicator_, study_, run_plan_, checkpoint, graphs_, observer_,
                                                  {threads_, host_threads_, fewest_threads_, start_})
                                             .work();
        communicator_.run_collectively([&] {
            if (error) std::rethrow_exception(error);
        });
        merge_collectively(communicator_, [&](results::Packers& packers) { write_result(checkpoint, packers); });
    }

    template <class T>
    T from_root(const T& value) {
        std::string bytes = pack(value);
        communicator_.broadcast(bytes);
        return unpack<T>(bytes);
    }

    void place_ranks() {
        communicator_.form_nodes(options_.ranks_per_node);
        for (const std::string& bytes :
             communicator_.gather(pack(cluster::this_place(options_.threads, communicator_.tree().leader))))
            places_.push_back(unpack<cluster::RankPlacement>(bytes));
        cluster::choose_threads(places_);
        std::vector<int> threads(places_.size());
        std::ranges::transform(places_, threads.begin(), &cluster::RankPlacement::threads);
        const auto rank = static_cast<std::size_t>(communicator_.rank());
        threads = from_root(threads);
        threads_ = threads[rank];
        fewest_threads_ = std::ranges::min(threads);
        host_threads_ = from_root(cluster::threads_on_hosts(places_))[rank];
    }

    void begin_run() {
        run_plan_ = make_run_plan(study_, options_, observer_, graphs_, root_);
        if (run_plan_.finished) return;
        run_plan_.in_step |= communicator_.size() == 1;
        if (std::ranges::any_of(study_.cells, wants_stats)) root_.record.limits = measure_machine();
        if (const std::string& refusal = root_.record.limits.hardware_counters; !refusal.empty())
            observer_.note("no hardware counters are recorded: " + refusal);
        const std::string crowding = cluster::crowding_warning(places_);
        if (const std::string warning = crowding.empty() ? cluster::shared_core_warning(places_) : crowding;
            !warning.empty())
            observer_.warn(warning);
        const BuildInfo& build = build_info();
        const char* const job = std::getenv("SLURM_JOB_ID");
        const results::Checkpoint checkpoint(options_.output, run_plan_.checkpoint_fingerprint);
        checkpoint.save(root_.record, run_plan_.run);
        checkpoint.save(results::RunRecord{run_plan_.run, fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr))),
                                           std::string(build.version), std::string(build.commit),
                                           std::string(build.compiler), std::string(build.flags),
                                           std::string(solve::find_isa("auto").name),
                                           communicator_.has_mpi() ? cluster::Communicator::library() : "none",
                                           job == nullptr ? "" : job, places_, run_plan_.in_step, cpu_model()});
    }

    void write_result(const results::Checkpoint& checkpoint, results::Packers& packers) {
        checkpoint.add_run(run_plan_.run, root_.inventory);
        results::write_results({root_.record, checkpoint, root_.inventory, packers}, start_,
                               [&](const results::Hdf5Group& file) {
                                   if (options_.benchmark != nullptr)
                                       judge_benchmark(*options_.benchmark, root_.record, file);
                                   if (options_.one_to_all_scale) judge_one_to_all(*options_.one_to_all_scale, file);
                               });
        checkpoint.clear();
        observer_.note(fmt::format("wrote {}: {} queries, {:.1f} s", options_.output.string(), run_plan_.queries,
                                   seconds_since(start_)));
    }

    cluster::Communicator& communicator_;
    const SweepOptions& options_;
    const SweepObserver& observer_;
    Clock::time_point start_ = Clock::now();
    int threads_ = 1, host_threads_ = 1, fewest_threads_ = 1;
    study::Study study_;
    RunPlan run_plan_;
    study::GraphCache graphs_;
    // On the root only.
    std::vector<cluster::RankPlacement> places_;
    RootState root_;
};

}  // namespace

study::Study read_study(const SweepOptions& options) {
    if (options.one_to_all_scale) return one_to_all_study(*options.one_to_all_scale, options.study_options);
    return options.benchmark != nullptr ? study_of(*options.benchmark)
                                        : study::read_study(options.study, options.study_options);
}

void run_sweep(cluster::Communicator& communicator, const SweepOptions& options, const SweepObserver& observer) {
    Sweep(communicator, options, observer).run();
}

}  // namespace paretopath::sweep
