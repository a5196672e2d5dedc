#include "paretopath/base/parallel_loop.h"

#include <omp.h>
#include <sched.h>

#include "paretopath/base/forks.h"

namespace paretopath::inline base {

void parallel_loop(std::size_t count, const std::function<void(std::size_t, std::size_t)>& visit) {
    constexpr std::size_t kFewestForThreads = 50'000;
    if (count < kFewestForThreads || omp_get_max_threads() == 1 || is_forked()) return visit(0, count);
    cpu_set_t mask;
    const bool known = sched_getaffinity(0, sizeof mask, &mask) == 0;
#pragma omp parallel
    {
        const auto thread = static_cast<std::size_t>(omp_get_thread_num());
        const auto threads = static_cast<std::size_t>(omp_get_num_threads());
        visit(count * thread / threads, count * (thread + 1) / threads);
    }
    if (known) sched_setaffinity(0, sizeof mask, &mask);
}

LoopThreads::LoopThreads(int count) : before_(omp_get_max_threads()) { omp_set_num_threads(count); }

LoopThreads::~LoopThreads() { omp_set_num_threads(before_); }

}  // namespace paretopath::inline base
