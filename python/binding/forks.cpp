#include "python/binding/forks.h"

#include <omp.h>
#include <pthread.h>

#include <atomic>

#include "paretopath/base/machine.h"

namespace paretopath::python {
namespace {

std::atomic<bool> threads_claimed = false, threads_lost = false;

}  // namespace

void watch_for_forks() {
    pthread_atfork(nullptr, nullptr, [] {
        omp_set_num_threads(1);
        threads_lost = threads_claimed.load();
    });
}

bool threads_are_lost() { return threads_lost; }

int claim_threads(std::optional<int> wanted) {
    const int threads = threads_lost ? 1 : wanted.value_or(usable_cpus());
    if (threads > 1) threads_claimed = true;
    return threads;
}

}  // namespace paretopath::python
