#include "paretopath/sweep/rank_loop.h"

#include <omp.h>

#include <future>

#include "paretopath/cluster/stop.h"
#include "paretopath/results/file/result_reader.h"
#include "paretopath/sweep/across_ranks/cell_across_ranks.h"

namespace paretopath::sweep {
namespace {

constexpr std::size_t kPieceBytes = 2 << 20;
// A row waits for these shares of checkpoint_seconds, first in its rank and then in the journal's cache. The rest is
// for the disk itself.
constexpr double kShareBeforeSaving = 0.8, kShareBeforeSyncing = 0.1;
constexpr double kShowEvery = 0.25;

std::vector<std::uint64_t> tasks_of(const RunPlan& run_plan) {
    std::vector<std::uint64_t> tasks(run_plan.missing.size());
    std::ranges::transform(run_plan.missing, tasks.begin(),
                           [](const auto& ranges) { return kernels::RangeList(ranges).size(); });
    return tasks;
}

}  // namespace

RankLoop::RankLoop(cluster::Communicator& communicator, const study::Study& study, const RunPlan& run_plan,
                   const results::Checkpoint& checkpoint, study::GraphCache& graphs, const SweepObserver& observer,
                   RankSettings settings)
    : communicator_(communicator),
      study_(study),
      run_plan_(run_plan),
      checkpoint_(checkpoint),
      graphs_(graphs),
      observer_(observer),
      settings_(settings),
      models_(communicator, study, run_plan, checkpoint, graphs),
      journal_(checkpoint.journal(run_plan.run, communicator.rank()), kShareBeforeSyncing * study.checkpoint_seconds),
      pump_(communicator, tasks_of(run_plan), [this] { return on_poll(); }),
      done_across_ranks_(study.cells.size()) {
    std::atomic<std::size_t>* const promised = models_.promised_memory();
    const int threads_seen = settings.threads * (promised != nullptr ? communicator.node_size() : 1);
    MemoryGuard::share_with({settings.host_threads, promised, std::max(1, settings.host_threads / threads_seen)});
}

std::exception_ptr RankLoop::work() {
    for (cell_ = 0; cell_ < study_.cells.size(); ++cell_) {
        if (run_plan_.missing[cell_].empty()) continue;
        const bool goes_on = study_.cells[cell_].across_ranks ? work_across_ranks(cell_) : work_on(cell_);
        if (!goes_on) break;
    }
    journal_.hurry();
    pump_.barrier();
    return error_;
}

bool RankLoop::work_on(std::uint32_t number) {
    const study::Cell& cell = study_.cells[number];
    const auto setup_start = Clock::now();
    const kernels::TaskChunk first =
        pump_.first_chunk(number, cell.takes_one_query_at_a_time() ? 1 : settings_.threads);
    std::unique_ptr<Loaded> loaded = first.tasks.empty() ? nullptr : load_in_background(number);
    if (run_plan_.in_step && !pump_.tight_barrier()) return false;
    const auto start = Clock::now();
    results::RankTimes times{.setup = seconds_since(setup_start), .began = seconds_since(settings_.start)};
    const double messages_before = pump_.seconds_in_messages();
    const double saving_before = seconds_saving_ + journal_.seconds();
    if (loaded) {
        const CellAssignment assignment{cell,
                                        *loaded->workload,
                                        kernels::RangeList(run_plan_.missing[number]),
                                        run_plan_.run,
                                        communicator_.rank(),
                                        settings_.threads,
                                        run_plan_.kept[number].queries};
        const kernels::WorkDone work_done = compute(assignment, first);
        times.queries = work_done.tasks;
        times.compute = work_done.seconds * assignment.threads / assignment.workers();
    }
    const bool goes_on = run_plan_.in_step ? pump_.barrier() : !pump_.halted();
    times.elapsed = seconds_since(start);
    times.wait = std::max(0.0, times.elapsed * settings_.threads - times.compute);
    times.communication = pump_.seconds_in_messages() - messages_before;
    times.io = seconds_saving_ + journal_.seconds() - saving_before;
    if (loaded || run_plan_.in_step) save(checkpoint_.record_of(number, communicator_.rank(), times));
    loaded.reset();
    models_.leave(number);
    return goes_on;
}

bool RankLoop::work_across_ranks(std::uint32_t number) {
    if (!pump_.barrier()) return false;
    results::RankTimes times{.began = seconds_since(settings_.start)};
    results::RowWriter rows;
    const auto save_own_rows = [&] {
        const Stopwatch stopwatch(times.io);
        last_saved_ = Clock::now();
        if (rows.bytes() > 0) save(checkpoint_.record_of(number, {rows.take()}));
    };
    const auto after_row = [&] {
        ++done_across_ranks_[number];
        if (seconds_since(last_saved_) >= kShareBeforeSaving * study_.checkpoint_seconds) save_own_rows();
        journal_.throw_if_failed();
        if (seconds_since(last_shown_) > kShowEvery) show_progress();
    };
    const CellAcrossRanks work{.cell = study_.cells[number],
                               .summary = run_plan_.inputs.cells[number],
                               .graphs = graphs_,
                               .queries = kernels::RangeList(run_plan_.missing[number]),
                               .run = run_plan_.run,
                               .threads = settings_.fewest_threads,
                               .rows = rows,
                               .after_row = after_row};
    last_saved_ = Clock::now();
    try {
        run_across_ranks(communicator_, work, times);
    } catch (const std::exception&) {
        if (!communicator_.all_know_of_failure()) throw;
        give_up(std::current_exception());
    }
    save_own_rows();
    save(checkpoint_.record_of(number, communicator_.rank(), times));
    models_.leave(number);
    return pump_.barrier();
}

std::unique_ptr<RankLoop::Loaded> RankLoop::load(std::uint32_t number) {
    omp_set_num_threads(settings_.threads);  // each thread has its own setting
    const study::Cell& cell = study_.cells[number];
    const results::KeptRows& kept = run_plan_.kept[number];
    std::unique_ptr<Loaded> loaded;
    cell.explain_errors([&] {
        std::optional<Model> model = models_.load(number, halted_);
        if (!model) return;
        WorkloadContext context{kept, {}, models_.graph_file(number), observer_.warn};
        if (run_plan_.missing[number].front().begin < kept.queries && !cell.replay)
            context.kept_digests = results::read_proved_digests(checkpoint_.output(), kept);
        loaded = std::make_unique<Loaded>(Loaded{std::move(*model), nullptr});
        loaded->workload = make_workload(cell, loaded->model, std::move(context));
        if (loaded->workload->input_hash() != run_plan_.inputs.cells[number].input_hash)
            fail("the queries changed during the run");
    });
    return loaded;
}

std::unique_ptr<RankLoop::Loaded> RankLoop::load_in_background(std::uint32_t cell) {
    pump_.wait_until([&] { return pump_.halted() || models_.may_load(cell); });
    if (pump_.halted()) return nullptr;
    try {
        auto loading = std::async(std::launch::async, [&] { return load(cell); });
        pump_.wait_until([&] { return loading.wait_for(std::chrono::seconds(0)) == std::future_status::ready; });
        return loading.get();
    } catch (const std::exception&) {
        give_up(std::current_exception());
        return nullptr;
    }
}

kernels::WorkDone RankLoop::compute(const CellAssignment& assignment, const kernels::TaskChunk& first) {
    WorkerThreads workers(assignment);
    workers_ = &workers;
    last_saved_ = Clock::now();
    workers.add(first);
    pump_.supply(cell_, workers);
    if (workers.error()) give_up(workers.error());
    save_rows();
    workers_ = nullptr;
    return workers.work_done();
}

bool RankLoop::on_poll() {
    if (cluster::stop_requested()) give_up(std::make_exception_ptr(cluster::Interrupted()));
    if (workers_ != nullptr && workers_->error()) give_up(workers_->error());
    // After a stop the rows are saved at once: a query may be slow to notice, and SIGKILL may follow soon.
    const bool just_halted = pump_.halted() && !halted_;
    if (just_halted) {
        halted_ = true;
        journal_.hurry();
    }
    if (workers_ != nullptr && (just_halted || workers_->row_bytes() >= kPieceBytes ||
                                seconds_since(last_saved_) >= kShareBeforeSaving * study_.checkpoint_seconds))
        save_rows();
    if (communicator_.is_root() && seconds_since(last_shown_) > kShowEvery) show_progress();
    if (!communicator_.tree().leads_node()) return false;
    while (const std::optional<std::string> record = communicator_.receive_record()) journal_.append(*record);
    try {
        journal_.throw_if_failed();
        return journal_.is_busy();
    } catch (const std::exception&) {
        error_ = std::current_exception();  // lost rows matter more than any other reason to stop
        pump_.stop();
        return false;
    }
}

void RankLoop::save_rows() {
    const Stopwatch stopwatch(seconds_saving_);
    last_saved_ = Clock::now();
    if (const results::Piece piece = workers_->take_rows(); !piece.empty()) save(checkpoint_.record_of(cell_, piece));
}

void RankLoop::save(std::string record) {
    communicator_.tree().leads_node() ? journal_.append(record)
                                      : communicator_.send_record(communicator_.tree().leader, std::move(record));
}

void RankLoop::show_progress() {
    last_shown_ = Clock::now();
    SweepProgress progress{.cells = study_.cells.size(), .done = run_plan_.queries_done, .total = run_plan_.queries};
    double cells_due = 0;
    double cells_done = 0;
    for (std::size_t number = 0; number < study_.cells.size(); ++number) {
        const kernels::RootScheduler& cell = pump_.exchange().schedulers()[number];
        if (cell.tasks() == 0) continue;
        const std::uint64_t finished = cell.finished() + done_across_ranks_[number];
        progress.done += finished;
        cells_due += 1;
        cells_done += static_cast<double>(finished) / static_cast<double>(cell.tasks());
    }
    progress.cell_number = std::min<std::size_t>(cell_, study_.cells.size() - 1);
    progress.cell = study_.cells[progress.cell_number].name;
    progress.seconds_left = cells_done == 0 ? 0 : seconds_since(began_) * (cells_due - cells_done) / cells_done;
    observer_.progress(progress);
}

void RankLoop::give_up(const std::exception_ptr& error) {
    if (!error_) error_ = error;
    pump_.stop();
}

}  // namespace paretopath::sweep
