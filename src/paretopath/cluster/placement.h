// Where the ranks run, how many threads each should have, and warnings about overbooked CPUs.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace paretopath::cluster {

// The host and the CPUs of one rank.
struct RankPlacement {
    std::string host, affinity, cpu;
    int cpus = 1;     // that the rank may use
    int threads = 0;  // 0 until it is chosen
    // The cores, sockets and NUMA nodes of those CPUs, by hwloc. Empty and 0 if unknown, as in what version 1.0 saved.
    std::string core_list;
    int cores = 0, sockets = 0, numa_nodes = 0;
    int leader = 0;  // of its node
};

template <class Archive>
void transfer(Archive& archive, RankPlacement& p) {
    archive(p.host, p.affinity, p.cpu, p.cpus, p.threads, p.core_list, p.cores, p.sockets, p.numa_nodes, p.leader);
}

// Returns the placement of this process.
RankPlacement this_place(int threads, int leader);

// Fills in `threads` where it is 0: one thread for each core, which ranks with the same cores divide among them.
void choose_threads(std::span<RankPlacement> places);
// Returns, for each rank, the number of threads that all ranks on its host have together.
std::vector<int> threads_on_hosts(std::span<const RankPlacement> places);

// Returns a warning if more threads run somewhere than there are CPUs for them, and otherwise an empty text.
std::string crowding_warning(std::span<const RankPlacement> places);
// Returns a warning if more threads run somewhere than there are physical cores, and otherwise an empty text.
std::string shared_core_warning(std::span<const RankPlacement> places);

}  // namespace paretopath::cluster
