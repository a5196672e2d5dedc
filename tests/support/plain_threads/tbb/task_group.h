// Fork and join, with a thread for each task. See ../README.md.
#pragma once

#include <future>
#include <utility>
#include <vector>

namespace tbb {

class task_group {
public:
    template <class Task>
    void run(Task task) {
        tasks_.push_back(std::async(std::launch::async, std::move(task)));
    }

    // Passes an exception on once all tasks have ended, since each future waits as it is destroyed.
    void wait() {
        for (std::future<void>& task : std::exchange(tasks_, {})) task.get();
    }

private:
    std::vector<std::future<void>> tasks_;
};

}  // namespace tbb
