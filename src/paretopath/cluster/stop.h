// Requests to stop: SIGTERM and SIGUSR1 from a batch system, SIGINT from a terminal.
#pragma once

#include <stdexcept>

namespace paretopath::cluster {

// Thrown when a run has stopped on request, with its finished queries saved.
struct Interrupted : std::runtime_error {
    Interrupted() : std::runtime_error("stopped on request; the same command resumes") {}
};

// Makes these signals only set the flag behind stop_requested(). It also ignores SIGXFSZ, so that a limit on file sizes
// is an error of the write that meets it.
void catch_stop_signals();
bool stop_requested();

inline void stop_if_requested() {
    if (stop_requested()) throw Interrupted();
}

}  // namespace paretopath::cluster
