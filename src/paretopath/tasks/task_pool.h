// The threads of a batch or of one query, and the two ways in which a search hands them work: as independent tasks, or
// as the steps of a Pipeline.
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
    // A task is told its index and its worker. The worker is below threads(), no two tasks that run at once have the
    // same one, and worker 0 is the caller.
    using Task = std::function<void(std::size_t index, std::size_t worker)>;

    // Counts some tasks as running or waiting, in place of the caller's own, for as long as it lives. Any thread may
    // change their number.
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

    // A number of items, cut into parts of equal size.
    struct Ranges {
        std::size_t items, parts;
    };
    // One of those parts, with the items from `begin` up to `end`, and the worker that has it.
    struct Range {
        std::size_t begin, end, part, worker;
    };

    explicit TaskPool(int threads);
    TaskPool(const TaskPool&) = delete;
    TaskPool& operator=(const TaskPool&) = delete;
    virtual ~TaskPool() = default;

    // A pool that runs everything on the caller. Any number of threads may use it.
    static TaskPool& one_thread();

    std::size_t threads() const { return static_cast<std::size_t>(threads_); }
    // The number of threads that can run at once.
    std::size_t cpus() const { return static_cast<std::size_t>(cpus_); }
    // The CPUs that no task is using. While tasks are recorded (task_graph.h) it counts threads instead, so that work
    // is split as it would be for that many CPUs.
    std::size_t spare() const;
    // The least work that is worth waking a thread for, in arcs scanned.
    std::size_t grain() const { return grain_; }
    // Into how many tasks to split so much work: one, unless there is enough and threads are spare.
    std::size_t parts_for(std::size_t work) const;

    // Cuts items that take so much work in all into as many ranges as parts_for() advises.
    Ranges split(std::size_t items, std::size_t work) const {
        return {items, std::clamp<std::size_t>(items, 1, parts_for(work))};
    }

    // These three return once all work has ended. After an exception nothing more is begun, and the first one is thrown
    // once all workers have left.

    // Runs the tasks 0 to count - 1, and returns the number of workers that took part.
    std::size_t for_each(std::size_t count, const Task& task);
    // Visits each range as a task.
    void for_ranges(Ranges ranges, const std::function<void(const Range&)>& visit);
    // Runs the pipeline until it is over, on at most so many workers, and returns the number that took part.
    virtual std::size_t run(Pipeline& pipeline, std::size_t workers);

protected:
    // For tests, which put other schedules in the place of oneTBB's.
    TaskPool(int threads, int cpus, std::size_t grain) : threads_(threads), cpus_(cpus), grain_(grain) {}
    // Does for_each(), but for the recording.
    virtual std::size_t share_out(std::size_t count, const Task& task);
    // Calls work(0) here, and work(1) to work(helpers) on other threads or afterwards. `work` does not throw.
    virtual void with_helpers(std::size_t helpers, const std::function<void(std::size_t)>& work);

private:
    std::size_t left_of(std::ptrdiff_t threads) const {
        return static_cast<std::size_t>(std::max<std::ptrdiff_t>(0, threads - tasks_.load(std::memory_order_relaxed)));
    }
    // What became of a worker's turn: it did some work, it found none yet, or it should leave.
    enum class Turn { worked, waited, over };
    // Calls turn(worker) on the caller and on so many helpers, until it is over. Returns how many of them worked.
    std::size_t take_turns(std::size_t helpers, const std::function<Turn(std::size_t)>& turn);

    std::ptrdiff_t threads_, cpus_;
    std::size_t grain_;
    alignas(64) std::atomic<std::ptrdiff_t> tasks_ = 1;
};

}  // namespace paretopath::inline tasks
