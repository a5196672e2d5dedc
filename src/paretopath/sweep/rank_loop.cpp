#include "paretopath/sweep/rank_loop.h"

#include <omp.h>

#include "paretopath/cluster/stop.h"
#include "paretopath/results/file/result_reader.h"

namespace paretopath::sweep {
namespace {

constexpr std::size_t kPieceBytes = 2 << 20;
constexpr double kShareBeforeSaving = 0.8;  // of checkpoint_seconds; the rest is for the write itself
constexpr double kShowEvery = 0.25;

std::vector<std::uint64_t> tasks_of(const RunPlan& agenda) {
    std::vector<std::uint64_t> tasks(agenda.missing.size());
    std::ranges::transform(agenda.missing, tasks.begin(),
                           [](const auto& ranges) { return cluster::RangeList(ranges).size(); });
    return tasks;
}

}  // namespace

RankLoop::RankLoop(cluster::Communicator& team, const study::Study& study, const RunPlan& agenda,
                   const results::Checkpoint& checkpoint, study::GraphCache& graphs, const SweepObserver& observer,
                   Terms terms)
    : team_(team),
      study_(study),
      agenda_(agenda),
      checkpoint_(checkpoint),
      observer_(observer),
      terms_(terms),
      models_(team, study, agenda, checkpoint, graphs),
      journal_(checkpoint.journal(agenda.run, team.rank())),
      courier_(team, tasks_of(agenda), [this] { return do_chores(); }) {
    std::atomic<std::size_t>* const promised = models_.promised_memory();
    const int threads_seen = terms.threads * (promised != nullptr ? team.node_size() : 1);
    MemoryGuard::share_with({terms.host_threads, promised, std::max(1, terms.host_threads / threads_seen)});
}

std::exception_ptr RankLoop::work() {
    for (cell_ = 0; cell_ < study_.cells.size(); ++cell_) {
        if (!agenda_.missing[cell_].empty() && !work_on(cell_)) break;
    }
    courier_.meet();
    return error_;
}

bool RankLoop::work_on(std::uint32_t number) {
    const study::Cell& cell = study_.cells[number];
    const auto setup_start = Clock::now();
    const cluster::Grant first = courier_.first_grant(number, cell.takes_one_query_at_a_time() ? 1 : terms_.threads);
    std::unique_ptr<Loaded> loaded = first.tasks.empty() ? nullptr : load_in_background(number);
    if (agenda_.in_step && !courier_.line_up()) return false;
    const auto start = Clock::now();
    results::RankTimes times{.setup = seconds_since(setup_start), .began = seconds_since(terms_.start)};
    const double messages_before = courier_.seconds_in_messages();
    const double saving_before = seconds_saving_ + journal_.seconds();
    if (loaded) {
        const Assignment assignment{cell,
                                    *loaded->workload,
                                    cluster::RangeList(agenda_.missing[number]),
                                    agenda_.run,
                                    team_.rank(),
                                    terms_.threads,
                                    agenda_.kept[number].queries};
        const cluster::Tally tally = compute(assignment, first);
        times.queries = tally.tasks;
        times.compute = tally.seconds * assignment.threads / assignment.workers();
    }
    const bool goes_on = agenda_.in_step ? courier_.meet() : !courier_.halted();
    times.elapsed = seconds_since(start);
    times.wait = std::max(0.0, times.elapsed * terms_.threads - times.compute);
    times.communication = courier_.seconds_in_messages() - messages_before;
    times.io = seconds_saving_ + journal_.seconds() - saving_before;
    if (loaded || agenda_.in_step) save(checkpoint_.record_of(number, team_.rank(), times));
    loaded.reset();
    models_.leave(number);
    return goes_on;
}

std::unique_ptr<RankLoop::Loaded> RankLoop::load(std::uint32_t number) {
    omp_set_num_threads(terms_.threads);  // each thread has its own setting
    const study::Cell& cell = study_.cells[number];
    const results::Kept& kept = agenda_.kept[number];
    std::unique_ptr<Loaded> loaded;
    cell.explain_errors([&] {
        std::optional<Model> model = models_.load(number, halted_);
        if (!model) return;
        WorkloadContext surroundings{kept, {}, models_.graph_file(number), observer_.warn};
        if (agenda_.missing[number].front().begin < kept.queries && !cell.replay)
            surroundings.kept_digests = results::read_proved_digests(checkpoint_.output(), kept);
        loaded = std::make_unique<Loaded>(Loaded{std::move(*model), nullptr});
        loaded->workload = make_workload(cell, loaded->model, std::move(surroundings));
        if (loaded->workload->input_hash() != agenda_.facts.cells[number].input_hash)
            fail("the queries changed during the run");
    });
    return loaded;
}

std::unique_ptr<RankLoop::Loaded> RankLoop::load_in_background(std::uint32_t cell) {
    courier_.wait_until([&] { return courier_.halted() || models_.may_load(cell); });
    if (courier_.halted()) return nullptr;
    try {
        auto loading = std::async(std::launch::async, [&] { return load(cell); });
        courier_.wait_until([&] { return loading.wait_for(std::chrono::seconds(0)) == std::future_status::ready; });
        return loading.get();
    } catch (const std::exception&) {
        give_up(std::current_exception());
        return nullptr;
    }
}

cluster::Tally RankLoop::compute(const Assignment& assignment, const cluster::Grant& first) {
    WorkerThreads crew(assignment);
    crew_ = &crew;
    last_saved_ = Clock::now();
    crew.add(first);
    courier_.supply(cell_, crew);
    if (crew.error()) give_up(crew.error());
    save_rows();
    crew_ = nullptr;
    return crew.tally();
}

bool RankLoop::do_chores() {
    if (cluster::stop_requested()) give_up(std::make_exception_ptr(cluster::Interrupted()));
    if (crew_ != nullptr && crew_->error()) give_up(crew_->error());
    // After a stop the rows are saved at once: a query may be slow to notice, and SIGKILL may follow soon.
    const bool just_halted = courier_.halted() && !halted_.exchange(true);
    if (crew_ != nullptr && (just_halted || crew_->row_bytes() >= kPieceBytes ||
                             seconds_since(last_saved_) >= kShareBeforeSaving * study_.checkpoint_seconds))
        save_rows();
    if (team_.leads() && seconds_since(last_shown_) > kShowEvery) show_progress();
    if (!team_.tree().leads_node()) return false;
    while (const std::optional<std::string> record = team_.receive_parcel()) journal_.append(*record);
    try {
        return journal_.keep_writing();
    } catch (const std::exception&) {
        error_ = std::current_exception();  // lost rows matter more than any other reason to stop
        courier_.stop();
        return false;
    }
}

void RankLoop::save_rows() {
    const Stopwatch stopwatch(seconds_saving_);
    last_saved_ = Clock::now();
    if (const results::Piece piece = crew_->take_rows(); !piece.empty()) save(checkpoint_.record_of(cell_, piece));
}

void RankLoop::save(std::string record) {
    team_.tree().leads_node() ? journal_.append(record) : team_.send_parcel(team_.tree().leader, std::move(record));
}

void RankLoop::show_progress() {
    last_shown_ = Clock::now();
    SweepProgress progress{.cells = study_.cells.size(), .done = agenda_.queries_done, .total = agenda_.queries};
    double cells_due = 0;
    double cells_done = 0;
    for (const cluster::Dispatcher& cell : courier_.exchange().dispatchers()) {
        if (cell.tasks() == 0) continue;
        progress.done += cell.finished();
        cells_due += 1;
        cells_done += static_cast<double>(cell.finished()) / static_cast<double>(cell.tasks());
    }
    progress.cell_number = std::min<std::size_t>(cell_, study_.cells.size() - 1);
    progress.cell = study_.cells[progress.cell_number].name;
    progress.seconds_left = cells_done == 0 ? 0 : seconds_since(began_) * (cells_due - cells_done) / cells_done;
    observer_.progress(progress);
}

void RankLoop::give_up(const std::exception_ptr& error) {
    if (!error_) error_ = error;
    courier_.stop();
}

}  // namespace paretopath::sweep
