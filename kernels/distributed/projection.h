// A simulation: measured task times replayed through the sweep's exchange of messages on any number of ranks.
//
// It models the latency of each message, the time to serve it, and the sleep between polls.
// It leaves out start-up, loading the graph, checkpoints, the merge, and contention for memory or the network.
#pragma once

#include <cstddef>
#include <span>

namespace paretopath::cluster {

struct Cluster {
    int ranks = 1, threads = 1, ranks_per_node = 64;
    double latency = 5e-6;  // of a message between nodes, in seconds
};

struct Projection {
    double seconds = 0;        // until the last task ends
    double best_seconds = 0;   // no schedule beats an even share of the work, or the longest task
    std::size_t requests = 0;  // to rank 0, from other nodes
};

Projection project(std::span<const double> task_seconds, const Cluster& cluster);
double best_seconds(std::span<const double> task_seconds, const Cluster& cluster);

}  // namespace paretopath::cluster
