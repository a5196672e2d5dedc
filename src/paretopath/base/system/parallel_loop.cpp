#include "paretopath/base/system/parallel_loop.h"

#include <omp.h>
#include <sched.h>

#include "paretopath/base/system/forks.h"

namespace paretopath::inline base {
namespace {

// That of the innermost LoopThreads, or 0 for OpenMP's own count. It is kept apart from that count, because any call
// of OpenMP makes its runtime set up the calling thread, which may be one that only ever searches.
thread_local int loop_threads = 0;

// Clang calls the runtime on entering any function that has a parallel region, so the region has a function to itself.
[[gnu::noinline]] void loop_in_parallel(std::size_t count, int wanted,
                                        const std::function<void(std::size_t, std::size_t)>& visit) {
    cpu_set_t mask;
    const bool known = sched_getaffinity(0, sizeof mask, &mask) == 0;
#pragma omp parallel num_threads(wanted)
    {
        const auto thread = static_cast<std::size_t>(omp_get_thread_num());
        const auto threads = static_cast<std::size_t>(omp_get_num_threads());
        visit(count * thread / threads, count * (thread + 1) / threads);
    }
    if (known) sched_setaffinity(0, sizeof mask, &mask);
}

}  // namespace

void parallel_loop(std::size_t count, const std::function<void(std::size_t, std::size_t)>& visit) {
    constexpr std::size_t kFewestForThreads = 50'000;
    if (count < kFewestForThreads || is_forked()) return visit(0, count);
    const int wanted = loop_threads > 0 ? loop_threads : omp_get_max_threads();
    if (wanted == 1) return visit(0, count);
    loop_in_parallel(count, wanted, visit);
}

LoopThreads::LoopThreads(int count) : before_(loop_threads) { loop_threads = count; }

LoopThreads::~LoopThreads() { loop_threads = before_; }

}  // namespace paretopath::inline base
