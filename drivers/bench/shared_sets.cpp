// One label set that threads share: lock-free, behind locks, and alone. Real searches supply the checks and insertions.
#include <tbb/spin_rw_mutex.h>
#include <unistd.h>

#include <barrier>
#include <thread>

#include "drivers/bench/benchmarks.h"
#include "kernels/label_sets/lock_free_label_set.h"
#include "paretopath/base/error.h"
#include "paretopath/generate/models.h"
#include "paretopath/pareto/algorithms.h"
#include "paretopath/pareto/baselines/fifo_search.h"
#include "paretopath/pareto/stats/check_trace.h"

namespace paretopath::bench {
namespace {

using MixLane = std::int32_t;
using PlainSets = kernels::SerialLabelSets<MixLane>;
constexpr std::size_t kMixDimensions = 3;

struct Operation {
    std::array<MixLane, kMixDimensions> label;
    bool inserts;  // unless it is covered
};
using Mix = std::vector<Operation>;

Model grid_model(std::uint32_t nodes, const std::vector<Measure>& criteria) {
    Graph graph = generate::generate("grid", {.nodes = nodes, .criteria = static_cast<std::uint32_t>(criteria.size())});
    Requirements wanted(graph, criteria, {});
    return {std::move(graph), std::move(wanted)};
}

// What ParetoBFS asks of its solutions, from when it has the first. Few operations insert.
Mix mix_of_solutions() {
    const Model model = grid_model(900, {"c1", "c2", "c3"});
    const NodeId target = 465;  // in the middle, so that the search goes on around it
    CheckTimer unused;
    pareto::baselines::FifoSearch<MixLane> search(model, model.network.forward, {}, unused);
    Mix mix;
    const auto covered = [&](const MixLane* label) {
        if (!PlainSets::empty(search.set_at(target))) mix.push_back({{label[0], label[1], label[2]}, false});
        return search.sets().covers(search.set_at(target), label);
    };
    const ResourceLimits unlimited;
    const Budget budget(unlimited);
    for (search.start(0, budget); !search.empty();) {
        const std::uint32_t label = search.pop();
        if (search.evicted(label) || covered(search.values(label))) continue;
        search.expand(label, covered, [&](NodeId node, const MixLane* next, LinkId link) {
            if (node == target) mix.push_back({{next[0], next[1], next[2]}, true});
            search.add(node, next, label, link);
        });
    }
    return mix;
}

// What astar asks of its busiest node. Every operation tries to insert, and most do: the worst case for sharing.
Mix mix_of_a_node() {
    const Model model = grid_model(676, {"c1", "c2", "c3", "c4"});
    const auto file = std::filesystem::temp_directory_path() / fmt::format("paretopath-bench-{}.trace", getpid());
    const ResourceLimits unlimited;
    Budget budget(unlimited);
    Answer answer;
    pareto::make_astar(model, {.contract = When::never, .record_checks = file}, {})->solve({0, {675}}, budget, answer);
    const auto trace = pareto::CheckTrace::load(file);
    std::filesystem::remove(file);
    std::vector<Mix> at_node(trace.nodes);
    for (auto record = trace.words.begin(); record != trace.words.end(); record += kMixDimensions + 1) {
        Operation& operation = at_node[*record / 2].emplace_back(Operation{{}, true});
        std::copy_n(record + 1, kMixDimensions, operation.label.begin());
    }
    return std::ranges::max(at_node, {}, [](const Mix& mix) { return mix.size(); });
}

struct alignas(64) Unshared {
    const PlainSets sets{kernels::supported_isas().front(), kMixDimensions};
    PlainSets::Set set{};
    kernels::Arena arena;

    explicit Unshared(int /*threads*/) {}
    void clear() {
        set = {};
        arena.reset();
    }
    bool covers(const Operation& operation) const { return sets.covers(set, operation.label.data()); }
    void add(const Operation& operation) {
        sets.add(set, operation.label.data(), 0, arena, [](std::uint64_t) {});
    }
    bool apply(int /*thread*/, const Operation& operation) {
        const bool covered = covers(operation);
        if (!covered && operation.inserts) add(operation);
        return covered;
    }
};

struct BehindAMutex : Unshared {
    using Unshared::Unshared;
    std::mutex mutex;

    bool apply(int thread, const Operation& operation) {
        const std::scoped_lock lock(mutex);
        return Unshared::apply(thread, operation);
    }
};

struct BehindAReaderWriterLock : Unshared {
    using Unshared::Unshared;
    alignas(64) tbb::spin_rw_mutex mutex;

    bool apply(int /*thread*/, const Operation& operation) {
        tbb::spin_rw_mutex::scoped_lock lock(mutex, false);
        if (covers(operation)) return true;
        if (operation.inserts && (lock.upgrade_to_writer() || !covers(operation))) add(operation);
        return false;
    }
};

struct LockFree {
    struct alignas(64) Reader : kernels::LockFreeSetReader<MixLane> {
        Reader() : LockFreeSetReader(kernels::supported_isas().front(), kMixDimensions) {}
    };
    alignas(64) kernels::LockFreeLabelSet<MixLane> set;
    alignas(64) std::vector<Reader> readers;

    explicit LockFree(int threads) : readers(threads) {}
    void clear() {
        set.clear();
        for (Reader& reader : readers) reader.open(set);
    }
    bool apply(int thread, const Operation& operation) {
        const bool covered = readers[thread].covers(operation.label.data());
        if (!covered && operation.inserts) readers[thread].add(operation.label.data(), 0);
        return covered;
    }
};

// The threads take short runs of the mix in its order.
template <class Set>
void time_shared_set(benchmark::State& state, const Mix& mix, int threads) {
    constexpr std::size_t kRun = 64;
    Set set(threads);
    alignas(64) std::atomic<std::size_t> next = 0;
    const auto take_part = [&](int thread) {
        for (std::size_t first = 0; (first = next.fetch_add(kRun, std::memory_order_relaxed)) < mix.size();) {
            for (const Operation& operation : std::span(mix).subspan(first, std::min(kRun, mix.size() - first)))
                benchmark::DoNotOptimize(set.apply(thread, operation));
        }
    };
    std::barrier all(threads);
    bool done = false;
    std::vector<std::jthread> helpers;
    for (int thread = 1; thread < threads; ++thread) {
        helpers.emplace_back([&, thread] {
            for (; all.arrive_and_wait(), !done; all.arrive_and_wait()) take_part(thread);
        });
    }
    for ([[maybe_unused]] auto _ : state) {
        set.clear();
        next = 0;
        all.arrive_and_wait();
        take_part(0);
        all.arrive_and_wait();
    }
    done = true;
    all.arrive_and_wait();
    if (!std::ranges::all_of(mix,
                             [&](const Operation& operation) { return !operation.inserts || set.apply(0, operation); }))
        throw CheckFailed("the shared set has lost a label");
    state.counters["checks_per_second"] = per_second(mix.size());
    state.counters["inserting_share"] =
        static_cast<double>(std::ranges::count(mix, true, &Operation::inserts)) / static_cast<double>(mix.size());
}

template <class Set, Mix (*Record)()>
void register_kind(std::string_view mix_name, std::string_view kind, int most_threads) {
    for (int threads = 1; threads < 2 * most_threads; threads *= 2) {
        const int team = std::min(threads, most_threads);
        add(fmt::format("shared_set/mix:{}/kind:{}/team:{}", mix_name, kind, team), [=](benchmark::State& state) {
            static const Mix kMix = Record();
            time_shared_set<Set>(state, kMix, team);
        })->UseRealTime();
    }
}

template <Mix (*Record)()>
void register_mix(std::string_view name) {
    register_kind<Unshared, Record>(name, "plain", 1);
    register_kind<LockFree, Record>(name, "lock-free", usable_cpus());
    register_kind<BehindAMutex, Record>(name, "mutex", usable_cpus());
    register_kind<BehindAReaderWriterLock, Record>(name, "reader-writer", usable_cpus());
}

}  // namespace

void register_shared_sets() {
    register_mix<mix_of_solutions>("solutions");
    register_mix<mix_of_a_node>("node");
}

}  // namespace paretopath::bench
