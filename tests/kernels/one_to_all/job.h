// A job of several ranks in one process, whose messages arrive and whose owners run in random order.
#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <numeric>
#include <random>
#include <thread>

#include "kernels/one_to_all/owners.h"

namespace paretopath::kernels::one_to_all {

struct Layout {
    std::size_t ranks, threads;
};

class Job {
public:
    // Runs work(owners) on each rank, as a thread of its own.
    static void run(Layout layout, std::uint64_t seed, const std::function<void(Owners&)>& work) {
        Job job(layout.ranks);
        std::vector<std::thread> ranks;
        ranks.reserve(layout.ranks);
        for (std::size_t rank = 0; rank < layout.ranks; ++rank) {
            ranks.emplace_back([&, rank] {
                std::mt19937_64 random(seed * 1000 + rank);
                Rank transport(job, rank, random);
                Owners owners(transport, layout.threads, [&](std::size_t count, std::size_t, const auto& visit) {
                    visit_in_random_order(count, random, visit);
                });
                work(owners);
            });
        }
        for (std::thread& rank : ranks) rank.join();
    }

private:
    class Rank final : public Transport {
    public:
        Rank(Job& job, std::size_t rank, std::mt19937_64& random) : job_(job), rank_(rank), random_(random) {}

        std::size_t rank() const override { return rank_; }
        std::size_t ranks() const override { return job_.ranks_; }

        // The messages go to the wrong parcels on purpose, which is the order of arrival as the owners see it.
        double trade(std::span<const Trade> trades) override {
            std::vector<Parcel*> parcels;
            std::unique_lock lock(job_.mutex_);
            for (const Trade& trade : trades) {
                job_.channel(rank_, trade.peer).emplace_back(trade.out.begin(), trade.out.end());
                parcels.push_back(trade.in);
            }
            job_.has_changed_.notify_all();
            std::shuffle(parcels.begin(), parcels.end(), random_);
            for (std::size_t i = 0; i < trades.size(); ++i) {
                Channel& channel = job_.channel(trades[i].peer, rank_);
                job_.has_changed_.wait(lock, [&] { return !channel.empty(); });
                parcels[i]->append(channel.front());
                channel.pop_front();
            }
            return 0;
        }

    private:
        Job& job_;
        std::size_t rank_;
        std::mt19937_64& random_;
    };

    using Channel = std::deque<std::vector<std::byte>>;

    explicit Job(std::size_t ranks) : ranks_(ranks), channels_(ranks * ranks) {}

    Channel& channel(std::size_t from, std::size_t to) { return channels_[from * ranks_ + to]; }

    // Now and then the owners run at once, for ThreadSanitizer to see. Always doing so would make the tests slow.
    static void visit_in_random_order(std::size_t count, std::mt19937_64& random,
                                      const std::function<void(std::size_t)>& visit) {
        std::vector<std::size_t> order(count);
        std::iota(order.begin(), order.end(), 0);
        std::shuffle(order.begin(), order.end(), random);
        if (random() % 16 != 0) return static_cast<void>(std::ranges::for_each(order, visit));
        std::vector<std::thread> threads;
        threads.reserve(count);
        for (const std::size_t owner : order) threads.emplace_back(visit, owner);
        for (std::thread& thread : threads) thread.join();
    }

    std::size_t ranks_;
    std::vector<Channel> channels_;
    std::mutex mutex_;
    std::condition_variable has_changed_;
};

}  // namespace paretopath::kernels::one_to_all
