#include "paretopath/base/system/forks.h"

#include <pthread.h>

#include <atomic>

namespace paretopath::inline base {
namespace {

std::atomic<bool> forked = false, threads_claimed = false, threads_lost = false;

[[gnu::constructor]] void watch_for_forks() {
    pthread_atfork(nullptr, nullptr, [] {
        forked = true;
        threads_lost = threads_claimed.load();
    });
}

}  // namespace

bool is_forked() { return forked; }

int claim_threads(int wanted) {
    if (wanted == 1 || threads_lost) return 1;
    threads_claimed = true;
    return wanted;
}

bool threads_are_lost() { return threads_lost; }

}  // namespace paretopath::inline base
