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
};

template <class Archive>
void transfer(Archive& archive, Place& p) {
    archive(p.host, p.affinity, p.cpu, p.cpus, p.threads);
}

Place this_place(int threads);

// Where `threads` is 0: ranks with the same host and affinity mask divide its CPUs among them.
void choose_threads(std::span<Place> places);

// Empty unless more threads run somewhere than there are CPUs for them.
std::string crowding_warning(std::span<const Place> places);

// A launcher that does not speak this MPI library's protocol starts processes that each believe they are alone.
struct Copies {
    int count = 1, index = 0;
};
Copies copies_started(int ranks);

}  // namespace paretopath::cluster
