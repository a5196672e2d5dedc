// Insertion into fronts, and the label queue.
#include <queue>

#include "drivers/bench/benchmarks.h"
#include "kernels/label_sets/fronts.h"
#include "kernels/support/radix_queue.h"
#include "paretopath/base/random.h"

namespace paretopath::bench {
namespace {

// Near a plane, so that a good part of them survive. The values follow one another, label by label.
template <class Value>
std::vector<Value> competing_labels(std::size_t count, std::size_t dimensions) {
    Random random(1, "labels");
    std::vector<Value> values;
    for (std::size_t i = 0; i < count; ++i) {
        auto rest = static_cast<Value>(1000 * dimensions + random.below(200));
        for (std::size_t d = 1; d < dimensions; ++d) rest -= values.emplace_back(random.below(1000));
        values.push_back(rest);
    }
    return values;
}

void time_insertions(benchmark::State& state, const kernels::Isa& isa, std::size_t dimensions, std::size_t count) {
    const auto values = competing_labels<std::uint32_t>(count, dimensions);
    const kernels::Fronts<std::uint32_t> fronts(isa, dimensions);
    kernels::Arena arena;
    for ([[maybe_unused]] auto _ : state) {
        arena.reset();
        kernels::Storage front{};
        for (std::size_t i = 0; i < count; ++i)
            benchmark::DoNotOptimize(fronts.insert(front, &values[i * dimensions], arena));
    }
    state.counters["labels_per_second"] = per_second(count);
}

struct QueuedLabel {
    std::array<std::uint32_t, 6> words;
    std::uint32_t key() const { return words[0]; }
    bool operator<(const QueuedLabel& other) const { return key() > other.key(); }
};

// The binary heap behind the radix queue's interface.
struct BinaryHeap : std::priority_queue<QueuedLabel> {
    void pop_least(std::vector<QueuedLabel>& batch) {
        batch.assign(1, top());
        pop();
    }
};

// Every label that leaves is replaced by one that is up to `step` worse.
template <class Queue>
void time_queue(benchmark::State& state, std::size_t size, std::uint32_t step) {
    Random random(1, "keys");
    const auto beyond = [&](std::uint32_t key) {
        return QueuedLabel{{key + 1 + static_cast<std::uint32_t>(random.below(step))}};
    };
    std::vector<QueuedLabel> batch;
    for ([[maybe_unused]] auto _ : state) {
        Queue queue;
        for (std::size_t i = 0; i < size; ++i) queue.push(beyond(0));
        for (std::size_t done = 0; done < 8 * size; done += batch.size()) {
            queue.pop_least(batch);
            for (const QueuedLabel& label : batch) queue.push(beyond(label.key()));
        }
    }
    state.counters["labels_per_second"] = per_second(8 * size);
}

}  // namespace

void register_containers() {
    for (const kernels::Isa& isa : kernels::supported_isas()) {
        for (const std::size_t criteria : {3, 4, 6}) {
            for (const std::size_t count : {100, 10'000}) {
                add(fmt::format("insert/isa:{}/criteria:{}/labels:{}", isa.name, criteria, count),
                    [=, &isa](benchmark::State& state) { time_insertions(state, isa, criteria - 1, count); });
            }
        }
    }
    for (const std::size_t size : {1000, 100'000}) {
        for (const std::uint32_t step : {10, 100'000}) {
            add(fmt::format("queue/kind:radix/size:{}/step:{}", size, step),
                [=](benchmark::State& s) { time_queue<kernels::RadixQueue<QueuedLabel>>(s, size, step); });
            add(fmt::format("queue/kind:binary-heap/size:{}/step:{}", size, step),
                [=](benchmark::State& s) { time_queue<BinaryHeap>(s, size, step); });
        }
    }
}

}  // namespace paretopath::bench
