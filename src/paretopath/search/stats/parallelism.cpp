#include "paretopath/search/stats/parallelism.h"

#include <algorithm>
#include <set>

#include "paretopath/tasks/task_graph.h"

namespace paretopath::inline search {

Parallelism Parallelism::of(const TaskGraph& tasks, double seconds, std::size_t threads_at_hand,
                            std::size_t split_for) {
    Parallelism result{tasks.work(), tasks.critical_path()};
    result.idle = std::max(0.0, static_cast<double>(threads_at_hand) * seconds - result.work);
    bool saturated = false;  // more workers cannot beat the critical path
    for (const std::size_t workers :
         std::set<std::size_t>{2, 4, 8, 16, 32, 64, 128, 256, std::max<std::size_t>(split_for, 2)}) {
        result.simulated.push_back({workers, saturated ? result.critical_path : tasks.simulate(workers)});
        saturated = result.simulated.back().seconds <= result.critical_path;
    }
    return result;
}

void Parallelism::scale(double factor) {
    for (double* seconds : {&work, &critical_path, &idle}) *seconds *= factor;
    for (Simulated& each : simulated) each.seconds *= factor;
}

}  // namespace paretopath::inline search
