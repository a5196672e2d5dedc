// How well one query used its threads, and how well it would use more. All of it follows from the query's tasks, and
// so from the number of threads that the work was split for.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace paretopath::inline tasks {
class TaskGraph;
}

namespace paretopath::inline search {

struct Parallelism {
    struct Simulated {
        std::size_t workers;
        double seconds;

        std::string name() const { return "seconds_simulated_" + std::to_string(workers); }
    };

    double work = 0;           // seconds in tasks, over all threads
    double critical_path = 0;  // the longest chain of tasks that wait for each other
    double idle = 0;           // seconds of the query's threads outside any task
    std::vector<Simulated> simulated;

    // Simulates the powers of two up to 256, and `split_for`.
    static Parallelism of(const TaskGraph& tasks, double seconds, std::size_t threads_at_hand, std::size_t split_for);
    void scale(double factor);
    // For the command line, the library and the result files.
    std::vector<std::pair<std::string_view, double>> named_seconds() const {
        return {{"seconds_work", work}, {"seconds_critical_path", critical_path}, {"seconds_idle", idle}};
    }
};

}  // namespace paretopath::inline search
