// What the environment tells of the launcher, such as mpirun or srun, that started this program.
#pragma once

#include <string_view>

namespace paretopath::cluster {

// Whether an MPI launcher started this process, so that MPI should be initialised. `library` is the MPI library's name
// for itself.
bool started_by_launcher(std::string_view library);

// The processes of a launcher that does not speak this MPI library's protocol. Each believes that it is alone.
struct Copies {
    int count = 1, index = 0;
};
// Returns how many such copies the environment shows, and which this is. `ranks` is the number that MPI reports.
Copies copies_started(int ranks);

}  // namespace paretopath::cluster
