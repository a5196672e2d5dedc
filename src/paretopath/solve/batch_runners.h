// The runners that answer a batch of queries on a pool's threads: one query after another, or a query on each thread.
// shares_queries() chooses between the two.
#pragma once

#include <tbb/task_arena.h>

#include "paretopath/solve/runner.h"

namespace paretopath::solve {

class BatchRunners {
public:
    // Throws InputError for options that cannot be honoured. The references must outlive the object.
    BatchRunners(const Problem& problem, const Algorithm& algorithm, const Model& model, const Request& request,
                 const std::shared_ptr<TaskPool>& pool)
        : make_([&, pool] { return std::make_unique<Runner>(problem, algorithm, model, request, pool); }),
          in_turn_(make_()),
          by_thread_(pool->threads()) {}

    // Returns the runner for queries that come one after another, each of which may use all threads.
    Runner& in_turn() { return *in_turn_; }

    // Runs `loop`, a parallel loop of oneTBB over the queries, on as many threads as the pool has.
    template <class Loop>
    void side_by_side(const Loop& loop) const {
        tbb::task_arena(static_cast<int>(by_thread_.size())).execute(loop);
    }

    // Within that loop: returns work(runner), with the calling thread's own runner.
    template <class Work>
    auto with_own_runner(const Work& work) {
        // Isolated, or a thread that waits within one query could take up another on the same runner.
        return tbb::this_task_arena::isolate([&] {
            auto& runner = by_thread_[static_cast<std::size_t>(tbb::this_task_arena::current_thread_index())];
            if (!runner) runner = make_();
            return work(*runner);
        });
    }

private:
    std::function<std::unique_ptr<Runner>()> make_;
    std::unique_ptr<Runner> in_turn_;
    std::vector<std::unique_ptr<Runner>> by_thread_;  // each is made at its first use
};

}  // namespace paretopath::solve
