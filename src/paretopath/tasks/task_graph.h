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
        std::vector<Id> after;
    };

    // Any thread may add. Returns the first of `count` ids in a row, which can be named before they are filled.
    Id add(std::size_t count);
    void fill(Id id, Task task);

    double work() const;
    double critical_path() const { return simulate(tasks_.size()); }
    // A worker that is free takes the ready task that really began first. Tasks take the time that they took, so this
    // knows nothing of the memory bandwidth or the caches that more workers would share.
    double simulate(std::size_t workers) const;

private:
    std::mutex mutex_;
    std::vector<Task> tasks_;
};

// Records what its thread does from now on as a chain of tasks, which the TaskPool breaks wherever it forks.
class Strand {
public:
    // With a null graph, it only hides the strand that the thread was on.
    explicit Strand(TaskGraph* graph, std::vector<TaskGraph::Id> after = {});
    Strand(const Strand&) = delete;
    Strand& operator=(const Strand&) = delete;
    ~Strand();

    // This thread's, or null if nothing is being recorded.
    static Strand* current();

    TaskGraph& graph() const { return *graph_; }
    TaskGraph::Id end_task();
    void begin_task(std::vector<TaskGraph::Id> after);

private:
    TaskGraph* graph_;
    Strand* hidden_;
    TaskGraph::Task task_;
};

}  // namespace paretopath::inline tasks
