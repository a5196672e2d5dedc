#include "paretopath/sweep/worker_threads.h"

#include <omp.h>

#include "paretopath/cluster/stop.h"

namespace paretopath::sweep {

int Assignment::workers() const { return cell.takes_one_query_at_a_time() ? 1 : threads; }

WorkerThreads::WorkerThreads(const Assignment& assignment)
    : assignment_(assignment),
      pool_(std::make_shared<TaskPool>(assignment.threads)),
      at_work_(*pool_, static_cast<std::size_t>(assignment.workers())),
      backlog_(assignment.workers()),
      running_(assignment.workers()),
      members_(static_cast<std::size_t>(running_)) {
    try {
        for (Member& member : members_) member.thread = std::thread([this, &member] { work(member); });
    } catch (...) {
        stop_and_join();
        throw;
    }
}

WorkerThreads::~WorkerThreads() { stop_and_join(); }

void WorkerThreads::stop_and_join() {
    cancel();
    for (Member& member : members_) {
        if (member.thread.joinable()) member.thread.join();
    }
}

void WorkerThreads::add(const cluster::Grant& grant) {
    const std::scoped_lock lock(mutex_);
    backlog_.add(grant);
    tasks_came_.notify_all();
}

void WorkerThreads::cancel() {
    const std::scoped_lock lock(mutex_);
    cancelled_ = true;
    cancelled_.notify_all();
    tasks_came_.notify_all();
}

std::optional<cluster::Want> WorkerThreads::wanted() {
    const std::scoped_lock lock(mutex_);
    return !cancelled_ && backlog_.hungry() ? std::optional(backlog_.ask()) : std::nullopt;
}

void WorkerThreads::sleep(double seconds) {
    std::unique_lock lock(mutex_);
    attention_.wait_for(lock, std::chrono::duration<double>(seconds),
                        [&] { return std::exchange(news_, false) || (!cancelled_ && backlog_.hungry()); });
}

bool WorkerThreads::ended() {
    const std::scoped_lock lock(mutex_);
    return running_ == 0;
}

std::exception_ptr WorkerThreads::error() {
    const std::scoped_lock lock(mutex_);
    return error_;
}

cluster::Tally WorkerThreads::tally() const {
    cluster::Tally total;
    for (const Member& member : members_) total += {member.tasks, member.seconds};
    return total;
}

std::size_t WorkerThreads::row_bytes() const {
    std::size_t bytes = 0;
    for (const Member& member : members_) bytes += member.rows.bytes();
    return bytes;
}

std::vector<results::Segment> WorkerThreads::take_rows() {
    std::vector<results::Segment> segments;
    for (Member& member : members_) {
        if (member.rows.bytes() > 0) segments.push_back(member.rows.take());
    }
    return segments;
}

cluster::Range WorkerThreads::next_batch(bool after_batch) {
    std::unique_lock lock(mutex_);
    if (after_batch) backlog_.finish();
    while (!cancelled_ && !backlog_.exhausted()) {
        const cluster::Range batch = backlog_.take();
        if (backlog_.hungry()) attention_.notify_one();
        if (!batch.empty()) return batch;
        tasks_came_.wait(lock);
    }
    return {};
}

void WorkerThreads::run_tasks(Member& member) {
    omp_set_num_threads(assignment_.threads / assignment_.workers());  // each thread has its own setting
    results::RowWriter& rows = member.rows;
    const std::string group = "/schedule/" + assignment_.cell.name;
    const auto run = rows.add_column({group + "/run", "number", results::ValueType::u32});
    const auto rank = rows.add_column({group + "/rank", "number", results::ValueType::u32});
    const auto began = rows.add_column({group + "/began", "s", results::ValueType::f32});
    const auto seconds = rows.add_column({group + "/seconds", "s", results::ValueType::f32});
    const auto worker = assignment_.workload.make_worker(rows, pool_, cancelled_);
    for (cluster::Range batch = next_batch(false); !batch.empty(); batch = next_batch(true)) {
        double before = seconds_since(start_);
        for (std::uint64_t position = batch.begin; position < batch.end; ++position) {
            const std::uint64_t task = assignment_.tasks[position];
            worker->run(task);
            // The signal that stops us may have ended another program in the middle of this task.
            if (cluster::stop_requested()) cancelled_.wait(false);
            if (cancelled_) return;
            const double after = seconds_since(start_);
            if (task >= assignment_.kept_tasks) {
                rows.put(run, assignment_.run);
                rows.put(rank, static_cast<std::uint64_t>(assignment_.rank));
                rows.put_real(began, before);
                rows.put_real(seconds, after - before);
            }
            rows.finish_row(task);
            member.seconds.store(member.seconds + (after - before), std::memory_order_relaxed);
            before = after;
            member.tasks.store(member.tasks + 1, std::memory_order_relaxed);
        }
    }
}

void WorkerThreads::work(Member& member) {
    std::exception_ptr error;
    try {
        run_tasks(member);
    } catch (...) {
        error = std::current_exception();
    }
    at_work_.end_one();
    const std::scoped_lock lock(mutex_);
    if (!error_) error_ = error;
    if (--running_ > 0 && !error) return;
    news_ = true;
    attention_.notify_one();
}

}  // namespace paretopath::sweep
