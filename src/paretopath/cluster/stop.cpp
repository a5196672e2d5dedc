#include "paretopath/cluster/stop.h"

#include <atomic>
#include <csignal>

namespace paretopath::cluster {
namespace {

std::atomic<bool> stop_flag = false;
static_assert(std::atomic<bool>::is_always_lock_free);

}  // namespace

void catch_stop_signals() {
    struct sigaction action {};
    action.sa_handler = [](int) { stop_flag = true; };
    action.sa_flags = SA_RESTART;
    sigaction(SIGTERM, &action, nullptr);
    sigaction(SIGUSR1, &action, nullptr);
    action.sa_flags |= static_cast<int>(SA_RESETHAND);  // a second Ctrl-C ends it at once
    sigaction(SIGINT, &action, nullptr);
    std::signal(SIGXFSZ, SIG_IGN);
}

bool stop_requested() { return stop_flag; }

}  // namespace paretopath::cluster
