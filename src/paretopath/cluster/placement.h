// Where the ranks run, and what is wrong with that.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace paretopath::cluster {

struct Place {
    std::string host, affinity, cpu;
    int cpus = 1;     // that the rank may use
    int threads = 0;  // 0 until it is chosen
    // Of those CPUs, by hwloc. Empty and 0 if unknown, as in what version 1.0 saved.
    std::string core_list;
    int cores = 0, sockets = 0, numa_nodes = 0;
    int leader = 0;  // of its node
};

template <class Archive>
void transfer(Archive& archive, Place& p) {
    archive(p.host, p.affinity, p.cpu, p.cpus, p.threads, p.core_list, p.cores, p.sockets, p.numa_nodes, p.leader);
}

Place this_place(int threads, int leader);

// Where `threads` is 0: one for each core, which ranks with the same cores divide among them.
void choose_threads(std::span<Place> places);
// For each rank, those of all ranks on its host.
std::vector<int> threads_on_hosts(std::span<const Place> places);

// Empty unless more threads run somewhere than there are CPUs for them.
std::string crowding_warning(std::span<const Place> places);
// Empty unless more run somewhere than there are cores.
std::string shared_core_warning(std::span<const Place> places);

}  // namespace paretopath::cluster
