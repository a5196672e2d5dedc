// The transport between real ranks. A launcher starts this program, and every rank runs every test.
#include "paretopath/cluster/transport.h"

#include <gtest/gtest.h>

#include "paretopath/base/random.h"
#include "paretopath/base/system/machine.h"

namespace paretopath::cluster {
namespace {

using kernels::one_to_all::Parcel;
using kernels::one_to_all::Transport;

std::optional<Communicator> job;  // main() starts and ends MPI

const Communicator& all_ranks() { return job.value(); }

// Sizes around the end of the opening and of the pieces, which differ between the two directions.
std::vector<std::byte> message(std::size_t round, std::size_t from, std::size_t to) {
    constexpr auto kSizes = std::to_array<std::size_t>({1, 3999, 4000, 4001, 4999, 5000, 5001, 6000, 24, 150'000});
    std::vector<std::byte> bytes(kSizes[(round + 3 * from + to) % kSizes.size()]);
    Random random = Random(round, "bytes").at(from).at(to);
    for (std::byte& byte : bytes) byte = static_cast<std::byte>(random.next());
    return bytes;
}

// Trades with every other rank, checks what comes, and returns the seconds waited.
double trade_with_all(Transport& transport, std::size_t round) {
    std::vector<std::vector<std::byte>> out(transport.ranks());
    std::vector<Parcel> in(transport.ranks());
    std::vector<Transport::Trade> trades;
    for (std::size_t peer = 0; peer < transport.ranks(); ++peer) {
        out[peer] = message(round, transport.rank(), peer);
        if (peer != transport.rank()) trades.push_back({peer, out[peer], &in[peer]});
    }
    const double waited = transport.trade(trades);
    for (const Transport::Trade& trade : trades)
        EXPECT_TRUE(std::ranges::equal(trade.in->bytes(), message(round, trade.peer, transport.rank()))) << round;
    return waited;
}

TEST(Transport, DeliversMessagesOfAnySizeWholeAndInPieces) {
    ASSERT_GT(all_ranks().size(), 1);
    for (const TransportOptions options : {TransportOptions{}, {.piece_bytes = 1000}, {1000, true}}) {
        const auto transport = make_transport(all_ranks(), options);
        for (std::size_t round = 0; round < 20; ++round) trade_with_all(*transport, round);
    }
}

TEST(Transport, SleepsThroughALongWaitAndReportsIt) {
    constexpr double kDelay = 0.5;
    const auto transport = make_transport(all_ranks());
    trade_with_all(*transport, 0);
    if (all_ranks().is_root()) all_ranks().sleep(kDelay);
    const double cpu_before = cpu_seconds(CpuClock::thread);
    const double waited = trade_with_all(*transport, 1);
    EXPECT_LT(cpu_seconds(CpuClock::thread) - cpu_before, kDelay / 5);
    EXPECT_GE(waited, all_ranks().is_root() ? 0 : kDelay / 2);
}

}  // namespace
}  // namespace paretopath::cluster

int main(int argc, char** argv) {
    testing::InitGoogleTest(&argc, argv);
    paretopath::cluster::job.emplace(true);
    const int result = RUN_ALL_TESTS();
    paretopath::cluster::job.reset();
    return result;
}
