#include "kernels/distributed/schedule.h"

#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <set>

#include "kernels/distributed/exchange.h"
#include "kernels/distributed/projection.h"

namespace paretopath::kernels {
namespace {

// Ranks that each take a few steps through the bags, while their messages are delivered in a random order.
class Playground {
public:
    Playground(int ranks, int ranks_per_node, std::vector<std::uint64_t> tasks) : tasks_(std::move(tasks)) {
        for (int rank = 0; rank < ranks; ++rank) {
            Player& player = players_.emplace_back(Player{regular_tree(rank, ranks, ranks_per_node)});
            player.exchange =
                std::make_unique<Exchange>(player.tree, tasks_, [this, rank](int to, const Message& message) {
                    const int leader = players_[static_cast<std::size_t>(rank)].tree.leader;
                    EXPECT_TRUE(to == leader || (rank == leader && (rank == 0 || to == 0 || to < rank + kMostInANode)));
                    under_way_[{rank, to}].push_back(message);
                });
        }
    }

    // Until all have passed their last barrier. Returns the tasks that were handed out, by bag.
    std::vector<std::multiset<std::uint64_t>> play(std::mt19937_64& random, std::uint64_t stop_at_step) {
        std::vector<std::multiset<std::uint64_t>> handed_out(tasks_.size());
        const auto is_over = [](const Player& player) { return player.arrived && !player.exchange->at_barrier(); };
        for (std::uint64_t step = 0; !std::ranges::all_of(players_, is_over); ++step) {
            if (step > 10'000'000) throw std::runtime_error("they never finish");
            Player& player = players_[random() % players_.size()];
            if (is_over(player)) continue;
            if (step >= stop_at_step && random() % 50 == 0) player.exchange->stop();
            auto& mail =
                under_way_[{static_cast<int>(random() % 2 == 0 ? player.tree.leader : random() % players_.size()),
                            player.tree.rank}];
            for (; !mail.empty() && !is_over(player); mail.pop_front()) player.exchange->handle(mail.front());
            player.exchange->pass_on_arrivals();
            if (!player.arrived) act(player, handed_out);
        }
        for (const auto& [ends, mail] : under_way_) EXPECT_TRUE(mail.empty() || stop_at_step < kNever);
        return handed_out;
    }

    static constexpr std::uint64_t kNever = std::numeric_limits<std::uint64_t>::max();
    static constexpr int kMostInANode = 4;

private:
    struct Player {
        RankTree tree;
        std::unique_ptr<Exchange> exchange;
        std::uint32_t bag = 0;
        bool asked = false, arrived = false;
        WorkDone finished;
    };

    void act(Player& player, std::vector<std::multiset<std::uint64_t>>& handed_out) {
        if (player.bag == tasks_.size() || player.exchange->halted()) {
            player.arrived = true;
            player.exchange->arrive();
        } else if (!std::exchange(player.asked, true)) {
            player.exchange->request(player.bag, {.workers = 2, .idle = 2}, std::exchange(player.finished, {}));
        } else if (const auto chunk = player.exchange->take_chunk(player.bag)) {
            for (std::uint64_t task = chunk->tasks.begin; task < chunk->tasks.end; ++task)
                handed_out[player.bag].insert(task);
            player.finished = {chunk->tasks.size(), 1e-4 * static_cast<double>(chunk->tasks.size())};
            player.bag += chunk->tasks.empty() ? 1 : 0;
            player.asked = false;
        }
    }

    std::vector<std::uint64_t> tasks_;
    std::deque<Player> players_;
    std::map<std::pair<int, int>, std::deque<Message>> under_way_;
};

TEST(Exchange, HandsOutEveryTaskOnceAndEndsEvenIfStopped) {
    std::mt19937_64 random(1);
    const std::vector<std::uint64_t> tasks{1, 700, 2, 7};
    for (int trial = 0; trial < 60; ++trial) {
        const bool stops = trial % 2 == 1;
        Playground playground(1 + trial % 11, 1 + trial % Playground::kMostInANode, tasks);
        const auto handed_out = playground.play(random, stops ? random() % 500 : Playground::kNever);
        for (std::size_t bag = 0; bag < tasks.size(); ++bag) {
            const std::set<std::uint64_t> distinct(handed_out[bag].begin(), handed_out[bag].end());
            ASSERT_EQ(distinct.size(), handed_out[bag].size());
            ASSERT_TRUE(distinct.empty() || *distinct.rbegin() < tasks[bag]);
            ASSERT_TRUE(stops || distinct.size() == tasks[bag]);
        }
    }
}

TEST(Schedule, RangesAgreeWithAPlainSet) {
    std::mt19937_64 random(1);
    for (int trial = 0; trial < 200; ++trial) {
        RangeSet done;
        std::set<std::uint64_t> missing;
        for (std::uint64_t i = 0; i < 30; ++i) missing.insert(i);
        for (std::uint64_t left = random() % 30; left > 0; --left) {
            const std::uint64_t number = random() % 33;
            const std::uint64_t end = number + 1 + random() % 4;
            done.insert({number, end});
            missing.erase(missing.lower_bound(number), missing.lower_bound(end));
        }
        const RangeList list(done.gaps({0, 30}));
        ASSERT_EQ(list.size(), missing.size());
        std::uint64_t position = 0;
        for (const std::uint64_t number : missing) ASSERT_EQ(list[position++], number);
    }
}

// Two ranks start on tasks 0 and 1. The second is free after 1 s and then takes all the other short ones.
TEST(Projection, NothingWaitsBehindASlowTask) {
    const std::vector<double> times{10, 1, 1, 1, 1};
    EXPECT_DOUBLE_EQ(project_schedule(times, {.ranks = 2}).seconds, 10);
    EXPECT_DOUBLE_EQ(project_schedule(times, {.ranks = 2}).best_seconds, 10);
    EXPECT_NEAR(project_schedule(times, {.ranks = 1}).seconds, 14, 1e-3);
    EXPECT_NEAR(project_schedule(times, {.ranks = 1, .threads = 2}).seconds, 10, 1e-3);
}

// The second rank's third task starts after its first, a question and an answer: 1 + 2 * 0.25 s.
TEST(Projection, ChargesTheLatencyBothWays) {
    const std::vector<double> times{2, 1, 1};
    EXPECT_NEAR(project_schedule(times, {.ranks = 2, .ranks_per_node = 1, .latency = 0.25}).seconds, 2.5, 0.005);
}

TEST(Projection, RankZeroFeedsThousandsOfRanksAndHearsOnlyFromNodes) {
    std::mt19937_64 random(2);
    std::uniform_real_distribution<double> share(0.01, 1);
    std::vector<double> times(400'000);
    for (double& time : times) time = 500e-6 / std::sqrt(share(random));  // Pareto, from 0.5 to 5 ms
    const Projection projection = project_schedule(times, {.ranks = 2048});
    EXPECT_GE(projection.seconds, projection.best_seconds);
    EXPECT_GT(projection.best_seconds / projection.seconds, 0.9);
    EXPECT_LT(projection.requests, 2048);
}

}  // namespace
}  // namespace paretopath::kernels
