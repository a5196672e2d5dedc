// Other schedules than oneTBB's, which split even the smallest search.
#pragma once

#include <numeric>
#include <thread>

#include "paretopath/base/random.h"
#include "paretopath/tasks/task_pool.h"

namespace paretopath::test {

// oneTBB's own.
class EagerPool : public TaskPool {
public:
    explicit EagerPool(int threads, std::size_t grain = 1) : TaskPool(threads, threads, grain) {}
};

// Starts a thread for each helper, so that they all run however few CPUs there are.
class PlainThreadPool : public EagerPool {
public:
    using EagerPool::EagerPool;

private:
    void with_helpers(std::size_t helpers, const std::function<void(std::size_t)>& work) override {
        std::vector<std::jthread> threads;
        for (std::size_t worker = 1; worker <= helpers; ++worker) threads.emplace_back(work, worker);
        work(0);
    }
};

// Plays any number of workers on the caller's thread, in an order that the seed decides.
class ShuffledPool : public EagerPool {
public:
    ShuffledPool(int workers, std::uint64_t seed, std::size_t grain = 1)
        : EagerPool(workers, grain), random_(seed, "schedule") {}

    // Between a claim, its step and its publishing, any other worker may act.
    std::size_t run(Pipeline& pipeline, std::size_t workers) override {
        struct Hand {
            std::optional<std::size_t> part;
            bool stepped = false, worked = false;
        };
        const PendingTasks pending(*this, workers);
        std::vector<Hand> hands(workers);
        for (std::size_t held = 0; held > 0 || !pipeline.over();) {
            const std::size_t worker = random_.below(workers);
            Hand& hand = hands[worker];
            if (!hand.part) {
                if (pipeline.over()) continue;
                hand.part = pipeline.claim(worker);
                if (!hand.part && held == 0) throw std::logic_error("the pipeline is stuck");
                held += hand.part ? 1 : 0;
            } else if (!std::exchange(hand.stepped, true)) {
                pipeline.step(*hand.part, worker);
            } else {
                pipeline.publish(*hand.part, worker);
                hand = {.worked = true};
                --held;
            }
        }
        return static_cast<std::size_t>(std::ranges::count(hands, true, &Hand::worked));
    }

private:
    std::size_t share_out(std::size_t count, const Task& task) override {
        std::vector<std::size_t> order(count);
        std::iota(order.begin(), order.end(), 0);
        for (std::size_t left = count; left > 0; --left) {
            std::swap(order[random_.below(left)], order[left - 1]);
            task(order[left - 1], random_.below(threads()));
        }
        return std::min(count, threads());
    }

    Random random_;
};

}  // namespace paretopath::test
