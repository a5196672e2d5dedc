// The tasks of one query, with their times and what each waited for. From these follow its work, its critical path,
// and the time that it would take on any number of workers.
#pragma once

#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

#include "paretopath/base/system/machine.h"

namespace paretopath::inline tasks {

class TaskGraph {
public:
    using Id = std::uint32_t;
    struct Task {
        Clock::time_point began;
        double seconds = 0;
        std::vector<Id> after;  // the tasks that had to end before this one
    };

    // Reserves `count` ids in a row, and returns the first. Tasks can name them before they are filled. Any thread may
    // add and fill.
    Id add(std::size_t count);
    void fill(Id id, Task task);

    // The seconds of all tasks together.
    double work() const;
    // The seconds of the longest chain of tasks that wait for each other.
    double critical_path() const { return simulate(tasks_.size()); }
    // The seconds that so many workers would take, if a free worker always took the ready task that really began first.
    // Tasks take the time that they took, so this knows nothing of the memory bandwidth or the caches that more workers
    // would share.
    double simulate(std::size_t workers) const;

private:
    std::mutex mutex_;
    std::vector<Task> tasks_;
};

// Records what its thread does from now on as a chain of tasks, which the TaskPool breaks wherever it forks.
class Strand {
public:
    // Begins a task that waits for those of `after`. With a null graph, the thread records nothing while this lives.
    explicit Strand(TaskGraph* graph, std::vector<TaskGraph::Id> after = {});
    Strand(const Strand&) = delete;
    Strand& operator=(const Strand&) = delete;
    ~Strand();

    // This thread's strand, or null if nothing is being recorded.
    static Strand* current();

    TaskGraph& graph() const { return *graph_; }
    TaskGraph::Id end_task();
    void begin_task(std::vector<TaskGraph::Id> after);

private:
    TaskGraph* graph_;
    Strand* hidden_;  // the strand that the thread goes back to
    TaskGraph::Task task_;
};

}  // namespace paretopath::inline tasks
