#include <gmock/gmock.h>

#include <atomic>

#include "kernels/one_to_all/mail.h"
#include "tests/kernels/one_to_all/instances.h"
#include "tests/kernels/one_to_all/job.h"

namespace paretopath::kernels::one_to_all {
namespace {

TEST(Partition, GivesEachNodeAnAddressOfItsOwnEvenPastThreeBillion) {
    for (const NodeId nodes : {NodeId{1}, NodeId{1000}, static_cast<NodeId>(Partition::kMostNodes)}) {
        for (const std::size_t owners : {1, 2, 7, 64, 16384, 1'000'003}) {
            const Partition partition(nodes, owners);
            for (NodeId i = 0; i < std::min<NodeId>(nodes, 1000); ++i) {
                for (const NodeId node : {i, nodes - 1 - i}) {
                    const Address address = partition.address_of(node);
                    ASSERT_LT(address, partition.addresses());
                    ASSERT_EQ(partition.owner_at(address), address / partition.places());
                    ASSERT_EQ(partition.node_at(address / partition.places(), address % partition.places()), node);
                }
            }
        }
    }
}

TEST(Partition, SpreadsNodesWhoseNumbersShareTheirLastBits) {
    const Partition partition(64'000, 8);
    std::array<int, 8> nodes{};
    for (NodeId node = 0; node < partition.nodes(); node += 8) ++nodes[partition.owner_at(partition.address_of(node))];
    EXPECT_THAT(nodes, testing::Each(testing::AllOf(testing::Gt(900), testing::Lt(1100))));
}

struct Letter {
    Address to;
    std::uint32_t sender;
};

std::multiset<std::uint32_t> senders_of(const std::vector<Bytes>& pieces) {
    std::multiset<std::uint32_t> senders;
    for (const Bytes piece : pieces) {
        for (const Letter& letter : records_in<Letter>(piece)) senders.insert(letter.sender);
    }
    return senders;
}

TEST(Mail, DeliversEachRecordOnceThroughAGridOfRanks) {
    for (const Layout layout : {Layout{1, 3}, {4, 1}, {11, 1}, {12, 1}, {12, 3}}) {
        Job::run(layout, 0, [&](Owners& owners) {
            const Partition partition(1000, owners.count());
            Mail mail(owners, partition, sizeof(Letter));
            std::multiset<std::uint32_t> everyone;
            for (std::uint32_t owner = 0; owner < owners.count(); ++owner) everyone.insert(owner);
            const Tally tally = mail.superstep(0, [&](std::size_t i, const Inbox&, Outbox& outbox) {
                const auto sender = static_cast<std::uint32_t>(owners.first() + i);
                for (const std::uint32_t owner : everyone) {
                    const Address to = partition.first_address(owner) + sender % partition.places();
                    outbox.to(to).push(Letter{to, sender});
                }
                outbox.to_all().push(Letter{0, sender});
                outbox.tally() = {.least = 100 - sender, .flags = std::uint64_t{1} << sender};
            });
            EXPECT_EQ(tally.total, owners.count() * (owners.count() + 1));
            EXPECT_EQ(tally.least, 101 - owners.count());
            EXPECT_EQ(tally.flags, (std::uint64_t{1} << owners.count()) - 1);
            // Twelve ranks are four rows of three, and eleven fit no grid.
            EXPECT_EQ(owners.take_traffic().messages, layout.ranks == 12 ? 3 + 2 : layout.ranks - 1);
            mail.superstep(0, [&](std::size_t, const Inbox& inbox, Outbox&) {
                EXPECT_EQ(senders_of(inbox.addressed), everyone);
                EXPECT_EQ(senders_of(inbox.announced), everyone);
            });
        });
    }
}

// Whether it fails in a step, halfway through an exchange, or after the last one.
TEST(Owners, AllLearnOfOneRanksFailureAndCanGoOn) {
    for (const Layout layout : {Layout{1, 2}, {3, 2}, {9, 1}}) {
        for (const int moment : {0, 1, 2}) {
            std::atomic<std::size_t> failed = 0;
            std::atomic<std::size_t> told = 0;
            Job::run(layout, 0, [&](Owners& owners) {
                const auto fail_at = [&](int now) {
                    if (now == moment && owners.transport().rank() == layout.ranks / 2) throw std::range_error("");
                };
                const Partition partition(100, owners.count());
                Mail mail(owners, partition, sizeof(Letter));
                try {
                    owners.run_together([&] {
                        mail.superstep(0, [&](std::size_t, const Inbox&, Outbox&) { fail_at(0); });
                        owners.all_reduce({1}, [&](Owners::Words&, std::span<const std::uint64_t>) { fail_at(1); });
                        fail_at(1);
                        mail.superstep(0, [](std::size_t, const Inbox&, Outbox&) {});
                        fail_at(2);
                    });
                } catch (const std::range_error&) {
                    ++failed;
                } catch (const OtherRankFailed&) {
                    ++told;
                }
                EXPECT_THAT(owners.sum({1, 2}), testing::ElementsAre(layout.ranks, 2 * layout.ranks));
            });
            EXPECT_EQ(failed, 1);
            EXPECT_EQ(told, layout.ranks - 1);
        }
    }
}

TEST(GraphShare, SpreadsTheArcsOfAStarsCentreOverAllOwners) {
    constexpr NodeId kLeaves = 4000;
    Instance star{.outline = {.nodes = kLeaves + 1, .dimensions = 1}};
    for (NodeId leaf = 1; leaf <= kLeaves; ++leaf) star.arcs.insert(star.arcs.end(), {{0, leaf, {1}}, {leaf, 0, {1}}});
    Job::run({2, 2}, 0, [&](Owners& owners) {
        const GraphShare graph = star.share(owners);
        EXPECT_EQ(graph.arcs(), 2 * kLeaves);
        EXPECT_EQ(graph.hubs().size(), 1);
        for (std::size_t i = 0; i < 2; ++i) EXPECT_NEAR(graph.part(i).heads.size(), 2 * kLeaves / 4.0, 2);
    });
}

}  // namespace
}  // namespace paretopath::kernels::one_to_all
