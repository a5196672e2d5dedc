// Projects a run to more ranks, by a discrete-event simulation that replays measured task times through exchange.h.
//
// It models the latency of each message, the time to serve it, and the sleep between polls.
// It leaves out start-up, loading the graph, checkpoints, the merge, and contention for memory or the network.
#pragma once

#include <cstddef>
#include <span>

namespace paretopath::kernels {

// The cluster that is simulated.
struct ClusterModel {
    int ranks = 1, threads = 1, ranks_per_node = 64;
    double latency = 5e-6;  // of a message between nodes, in seconds
};

// The outcome of one simulation.
struct Projection {
    double seconds = 0;        // until the last task ends
    double best_seconds = 0;   // no schedule beats an even share of the work, or the longest task
    std::size_t requests = 0;  // to rank 0, from other nodes
};

// Simulates one bag of tasks, which must not be empty, with the given times.
Projection project_schedule(std::span<const double> task_seconds, const ClusterModel& cluster);
// Returns max(total time / workers, longest task), which no schedule can beat.
double best_seconds(std::span<const double> task_seconds, const ClusterModel& cluster);

}  // namespace paretopath::kernels
