#include "paretopath/sweep/worker_threads.h"

#include <omp.h>

#include "paretopath/cluster/stop.h"
#include "paretopath/sweep/workloads/answer_columns.h"

namespace paretopath::sweep {

int CellAssignment::workers() const { return cell.takes_one_query_at_a_time() ? 1 : threads; }

WorkerThreads::WorkerThreads(const CellAssignment& assignment)
    : assignment_(assignment),
      pool_(std::make_shared<TaskPool>(assignment.threads)),
      active_(*pool_, static_cast<std::size_t>(assignment.workers())),
      queue_(assignment.workers()),
      running_(assignment.workers()),
      threads_(static_cast<std::size_t>(running_)) {
    try {
        for (Thread& thread : threads_) thread.handle = std::thread([this, &thread] { work(thread); });
    } catch (...) {
        stop_and_join();
        throw;
    }
}

WorkerThreads::~WorkerThreads() { stop_and_join(); }

void WorkerThreads::stop_and_join() {
    cancel();
    for (Thread& thread : threads_) {
        if (thread.handle.joinable()) thread.handle.join();
    }
}

void WorkerThreads::add(const kernels::TaskChunk& chunk) {
    const std::scoped_lock lock(mutex_);
    queue_.add(chunk);
    wake_workers_.notify_all();
}

void WorkerThreads::cancel() {
    const std::scoped_lock lock(mutex_);
    cancelled_ = true;
    cancelled_.notify_all();
    wake_workers_.notify_all();
}

std::optional<kernels::TaskRequest> WorkerThreads::take_request() {
    const std::scoped_lock lock(mutex_);
    return !cancelled_ && queue_.should_request() ? std::optional(queue_.open_request()) : std::nullopt;
}

void WorkerThreads::sleep(double seconds) {
    std::unique_lock lock(mutex_);
    wake_main_.wait_for(lock, std::chrono::duration<double>(seconds),
                        [&] { return has_news_ || (!cancelled_ && queue_.should_request()); });
    has_news_ = false;
}

bool WorkerThreads::ended() {
    const std::scoped_lock lock(mutex_);
    return running_ == 0;
}

std::exception_ptr WorkerThreads::error() {
    const std::scoped_lock lock(mutex_);
    return error_;
}

kernels::WorkDone WorkerThreads::work_done() const {
    kernels::WorkDone total;
    for (const Thread& thread : threads_) total += {thread.tasks, thread.seconds};
    return total;
}

std::size_t WorkerThreads::row_bytes() const {
    std::size_t bytes = 0;
    for (const Thread& thread : threads_) bytes += thread.rows.bytes();
    return bytes;
}

std::vector<results::Segment> WorkerThreads::take_rows() {
    std::vector<results::Segment> segments;
    for (Thread& thread : threads_) {
        if (thread.rows.bytes() > 0) segments.push_back(thread.rows.take());
    }
    return segments;
}

kernels::IndexRange WorkerThreads::next_batch(bool after_batch) {
    std::unique_lock lock(mutex_);
    if (after_batch) queue_.finish();
    while (!cancelled_ && !queue_.exhausted()) {
        const kernels::IndexRange batch = queue_.take();
        if (queue_.should_request()) wake_main_.notify_one();
        if (!batch.empty()) return batch;
        wake_workers_.wait(lock);
    }
    return {};
}

void WorkerThreads::run_tasks(Thread& thread) {
    omp_set_num_threads(assignment_.threads / assignment_.workers());  // each thread has its own setting
    results::RowWriter& rows = thread.rows;
    ScheduleColumns schedule(assignment_.cell, rows);
    const auto worker = assignment_.workload.make_worker(rows, pool_, cancelled_);
    for (kernels::IndexRange batch = next_batch(false); !batch.empty(); batch = next_batch(true)) {
        double before = seconds_since(start_);
        for (std::uint64_t position = batch.begin; position < batch.end; ++position) {
            const std::uint64_t task = assignment_.tasks[position];
            worker->run(task);
            // The signal may also have ended an external solver in the middle of this task, which spoils the row. So
            // wait until the main thread has seen the signal and cancelled the workers, and drop the row.
            if (cluster::stop_requested()) cancelled_.wait(false);
            if (cancelled_) return;
            const double after = seconds_since(start_);
            if (task >= assignment_.kept_tasks) schedule.put(assignment_.run, assignment_.rank, before, after - before);
            rows.finish_row(task);
            thread.seconds.store(thread.seconds + (after - before), std::memory_order_relaxed);
            before = after;
            thread.tasks.store(thread.tasks + 1, std::memory_order_relaxed);
        }
    }
}

void WorkerThreads::work(Thread& thread) {
    std::exception_ptr error;
    try {
        run_tasks(thread);
    } catch (...) {
        error = std::current_exception();
    }
    active_.end_one();
    const std::scoped_lock lock(mutex_);
    if (!error_) error_ = error;
    --running_;
    if (running_ > 0 && !error) return;
    has_news_ = true;
    wake_main_.notify_one();
}

}  // namespace paretopath::sweep
