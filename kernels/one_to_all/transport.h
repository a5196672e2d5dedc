// How the ranks of a one-to-all search reach each other. It is all that the search knows of MPI.
#pragma once

#include <chrono>
#include <span>

#include "kernels/one_to_all/parcel.h"

namespace paretopath::kernels::one_to_all {

// This class is a job of one rank. A subclass connects several. Only the thread that runs the search calls it.
class Transport {
public:
    // What goes to one other rank, and the empty parcel that is to take what comes from it. Neither message is empty,
    // and either may have any size.
    struct Trade {
        std::size_t peer;
        Bytes out;
        Parcel* in;
    };

    Transport() = default;
    Transport(const Transport&) = delete;
    Transport& operator=(const Transport&) = delete;
    virtual ~Transport() = default;

    virtual std::size_t rank() const { return 0; }
    virtual std::size_t ranks() const { return 1; }
    // The clock in seconds, which under a simulator is the simulated one.
    virtual double now() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
    }
    // Sends each peer its bytes and receives its message, for the peers make the matching call. A peer may be one call
    // ahead. Returns the seconds spent in waiting for peers that had not begun to send.
    virtual double trade(std::span<const Trade> /*trades*/) { return 0; }
};

}  // namespace paretopath::kernels::one_to_all
