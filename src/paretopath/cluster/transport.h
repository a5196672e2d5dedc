// Connects the ranks of a one-to-all search by MPI. Its source is in mpi/.
#pragma once

#include <memory>

#include "kernels/one_to_all/transport.h"
#include "paretopath/cluster/communicator.h"

namespace paretopath::cluster {

struct TransportOptions {
    // A longer message goes in pieces of this size, since MPI counts bytes in an int.
    std::size_t piece_bytes = std::size_t{1} << 30;
    // Whether to wait inside MPI's calls. That suits a simulator, to which each poll is an event. A real library would
    // keep the CPU from other ranks.
    bool blocks = false;
};

// Returns the transport between all ranks of the job. Making it and destroying it are collective. The communicator must
// outlive it.
std::unique_ptr<kernels::one_to_all::Transport> make_transport(const Communicator& communicator,
                                                               TransportOptions options = {});

}  // namespace paretopath::cluster
