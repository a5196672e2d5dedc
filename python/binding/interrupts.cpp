#include "python/binding/interrupts.h"

#include <unistd.h>

#include <csignal>

namespace paretopath::python {
namespace {

// Only the main thread changes `displaced`, and only while the handler is not in place.
struct sigaction displaced;
std::atomic<bool> signalled = false;
const std::atomic<bool> never_signalled = false;

void on_interrupt(int number) {
    displaced.sa_handler(number);  // first, so that Python knows of it by the time that the search stops
    signalled = true;
}

}  // namespace

InterruptWatch::InterruptWatch() {
    struct sigaction present {};
    if (gettid() != getpid() || sigaction(SIGINT, nullptr, &present) != 0) return;
    if ((present.sa_flags & SA_SIGINFO) != 0 || present.sa_handler == SIG_DFL || present.sa_handler == SIG_IGN) return;
    if (present.sa_handler != on_interrupt) displaced = present;  // a fork during a search leaves it in place
    signalled = false;
    present.sa_handler = on_interrupt;
    watching_ = sigaction(SIGINT, &present, nullptr) == 0;
}

InterruptWatch::~InterruptWatch() {
    if (watching_) sigaction(SIGINT, &displaced, nullptr);
}

const std::atomic<bool>& InterruptWatch::flag() const { return watching_ ? signalled : never_signalled; }

}  // namespace paretopath::python
