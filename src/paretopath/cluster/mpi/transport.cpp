// A message begins with an opening of bounded size, which has its length and its first bytes. So the receive can be
// posted without a probe, and a short message takes one latency. The rest goes straight from the sender's bytes into
// the receiver's parcel. MPI keeps the order of each tag between two ranks, so a peer may be a call ahead.
#include "paretopath/cluster/transport.h"

#include <mpi.h>

#include <array>
#include <thread>

namespace paretopath::cluster {
namespace {

using kernels::one_to_all::Transport;

constexpr int kOpeningTag = 1, kPieceTag = 2;
// A rank that waits spins at first, then offers its CPU to others between polls, and at last sleeps.
constexpr double kSecondsSpinning = 20e-6, kSecondsAwake = 5e-3, kLongestSleep = 1e-3;
constexpr double kSleepsInAWait = 50;

// With MPI's own header it fits the 4 KiB that the libraries send without a handshake.
struct Opening {
    std::uint64_t length;
    std::array<std::byte, 4000> bytes;

    std::size_t used() const { return std::min<std::size_t>(length, bytes.size()); }
};

class MpiTransport final : public Transport {
public:
    MpiTransport(const Communicator& communicator, TransportOptions options)
        : communicator_(communicator), options_(options) {
        MPI_Comm_dup(MPI_COMM_WORLD, &ranks_);
    }
    ~MpiTransport() override { MPI_Comm_free(&ranks_); }

    std::size_t rank() const override { return static_cast<std::size_t>(communicator_.rank()); }
    std::size_t ranks() const override { return static_cast<std::size_t>(communicator_.size()); }
    double now() const override { return MPI_Wtime(); }

    double trade(std::span<const Trade> trades) override {
        if (sent_.size() < trades.size()) {
            sent_.resize(trades.size());
            received_.resize(trades.size());
        }
        awaited_.resize(trades.size());
        transfers_.clear();
        for (std::size_t i = 0; i < trades.size(); ++i) {
            MPI_Irecv(&received_[i], sizeof(Opening), MPI_BYTE, static_cast<int>(trades[i].peer), kOpeningTag, ranks_,
                      &awaited_[i]);
        }
        for (std::size_t i = 0; i < trades.size(); ++i) send(trades[i], sent_[i]);
        const double start = now();
        for (std::size_t left = trades.size(); left > 0; --left) {
            const std::size_t i = next_opening(start);
            receive_rest(trades[i], received_[i]);
        }
        const double waited = now() - start;
        finish_transfers();
        return waited;
    }

private:
    void send(const Trade& trade, Opening& opening) {
        const auto peer = static_cast<int>(trade.peer);
        opening.length = trade.out.size();
        std::ranges::copy(trade.out.first(opening.used()), opening.bytes.begin());
        MPI_Isend(&opening, static_cast<int>(sizeof opening.length + opening.used()), MPI_BYTE, peer, kOpeningTag,
                  ranks_, &transfers_.emplace_back());
        for (std::size_t at = opening.used(); at < opening.length; at += options_.piece_bytes) {
            MPI_Isend(trade.out.data() + at, piece_at(at, opening), MPI_BYTE, peer, kPieceTag, ranks_,
                      &transfers_.emplace_back());
        }
    }

    void receive_rest(const Trade& trade, const Opening& opening) {
        std::byte* const bytes = trade.in->extend(opening.length);
        std::copy_n(opening.bytes.begin(), opening.used(), bytes);
        for (std::size_t at = opening.used(); at < opening.length; at += options_.piece_bytes) {
            MPI_Irecv(bytes + at, piece_at(at, opening), MPI_BYTE, static_cast<int>(trade.peer), kPieceTag, ranks_,
                      &transfers_.emplace_back());
        }
    }

    int piece_at(std::size_t at, const Opening& opening) const {
        return static_cast<int>(std::min<std::size_t>(options_.piece_bytes, opening.length - at));
    }

    // Returns which of the awaited openings has come. The rank has been waiting since `start`.
    std::size_t next_opening(double start) {
        const auto count = static_cast<int>(awaited_.size());
        int index = 0;
        int done = options_.blocks ? 1 : 0;
        if (options_.blocks) MPI_Waitany(count, awaited_.data(), &index, MPI_STATUS_IGNORE);
        while (done == 0) {
            MPI_Testany(count, awaited_.data(), &index, &done, MPI_STATUS_IGNORE);
            if (done == 0) pause(now() - start);
        }
        return static_cast<std::size_t>(index);
    }

    // All peers are in their calls by now. This rank does not sleep, since MPI may move bytes only while it polls.
    void finish_transfers() {
        const auto count = static_cast<int>(transfers_.size());
        if (options_.blocks) {
            MPI_Waitall(count, transfers_.data(), MPI_STATUSES_IGNORE);
            return;
        }
        const double start = now();
        for (int done = 0; done == 0;) {
            MPI_Testall(count, transfers_.data(), &done, MPI_STATUSES_IGNORE);
            if (done == 0) pause(std::min(now() - start, kSecondsAwake));
        }
    }

    void pause(double waited) const {
        if (waited > kSecondsAwake) {
            communicator_.sleep(std::min(waited / kSleepsInAWait, kLongestSleep));
        } else if (waited > kSecondsSpinning) {
            std::this_thread::yield();
        }
    }

    const Communicator& communicator_;
    TransportOptions options_;
    MPI_Comm ranks_ = MPI_COMM_NULL;
    std::vector<Opening> sent_, received_;  // for each trade
    std::vector<MPI_Request> awaited_;      // the receives of `received_`
    std::vector<MPI_Request> transfers_;    // all other sends and receives of this call
};

}  // namespace

std::unique_ptr<Transport> make_transport(const Communicator& communicator, TransportOptions options) {
    if (!communicator.has_mpi()) return std::make_unique<Transport>();
    return std::make_unique<MpiTransport>(communicator, options);
}

}  // namespace paretopath::cluster
