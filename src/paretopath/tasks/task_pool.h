// The threads of a batch or of one query, and the two ways in which a search hands them work.
//
// The pool counts the tasks that are running or waiting, and a batch's queries are among them. A search splits its work
// only while that leaves threads spare. So queries run side by side until they run out, and the last ones get help.
// Helpers are oneTBB tasks. No more are called than there are CPUs, however many threads were asked for.
#pragma once

#include <algorithm>
#include <atomic>
#include <functional>

#include "paretopath/tasks/pipeline.h"

namespace paretopath::inline tasks {

class TaskPool {
public:
    // No two calls that overlap have the same worker, which is below threads(). Worker 0 is the caller.
    using Task = std::function<void(std::size_t index, std::size_t worker)>;

    // Tasks that take the place of their caller's for as long as this lives. Any thread may change their number.
    class PendingTasks {
    public:
        PendingTasks(TaskPool& pool, std::size_t tasks) : pool_(pool) { add(static_cast<std::ptrdiff_t>(tasks) - 1); }
        PendingTasks(const PendingTasks&) = delete;
        PendingTasks& operator=(const PendingTasks&) = delete;
        ~PendingTasks() { add(-added_); }

        void add_one() { add(1); }
        void end_one() { add(-1); }

    private:
        void add(std::ptrdiff_t more) {
            if (pool_.threads_ == 1) return;
            added_.fetch_add(more, std::memory_order_relaxed);
            pool_.tasks_.fetch_add(more, std::memory_order_relaxed);
        }

        TaskPool& pool_;
        std::atomic<std::ptrdiff_t> added_ = 0;
    };

    explicit TaskPool(int threads);
    TaskPool(const TaskPool&) = delete;
    TaskPool& operator=(const TaskPool&) = delete;
    virtual ~TaskPool() = default;

    static TaskPool& one_thread();

    std::size_t threads() const { return static_cast<std::size_t>(threads_); }
    // Those that can run at once.
    std::size_t cpus() const { return static_cast<std::size_t>(cpus_); }
    // Of the CPUs. While tasks are recorded it is of the threads, so that the record says how those would fare.
    std::size_t spare() const;
    // The least work that is worth waking a thread for, in arcs scanned.
    std::size_t grain() const { return grain_; }
    // Into how many tasks to split so much work: one, unless there is enough and threads are spare.
    std::size_t parts_for(std::size_t work) const;

    // These return the number of workers that took part. After an exception nothing more is begun, and the first one
    // is thrown once all workers have left.
    std::size_t for_each(std::size_t count, const Task& task);
    virtual std::size_t run(Pipeline& pipeline, std::size_t workers);

    // Calls visit(begin, end) for ranges that make up `count` items.
    void for_ranges(std::size_t count, const std::function<void(std::size_t, std::size_t)>& visit,
                    std::size_t work_of_each = 1);

protected:
    // For tests, which put other schedules in the place of oneTBB's.
    TaskPool(int threads, int cpus, std::size_t grain) : threads_(threads), cpus_(cpus), grain_(grain) {}
    virtual std::size_t share_out(std::size_t count, const Task& task);
    // Calls work(0) here, and work(1) to work(helpers) on other threads or afterwards. `work` does not throw.
    virtual void with_helpers(std::size_t helpers, const std::function<void(std::size_t)>& work);

private:
    std::size_t left_of(std::ptrdiff_t threads) const {
        return static_cast<std::size_t>(std::max<std::ptrdiff_t>(0, threads - tasks_.load(std::memory_order_relaxed)));
    }
    // Calls turn(worker) until it returns false, on the caller and so many helpers.
    std::size_t take_turns(std::size_t helpers, const std::function<bool(std::size_t, bool&)>& turn);

    std::ptrdiff_t threads_, cpus_;
    std::size_t grain_;
    alignas(64) std::atomic<std::ptrdiff_t> tasks_ = 1;
};

}  // namespace paretopath::inline tasks
