// The dominance scan by itself, beside plain loads of the same bytes, and replayed from a real search.
#include <set>

#include "drivers/bench/benchmarks.h"
#include "kernels/label_sets/fronts.h"
#include "paretopath/base/error.h"
#include "paretopath/pareto/stats/check_trace.h"

namespace paretopath::bench {
namespace {

using kernels::Isa;
using kernels::kBlockLabels;

void time_loads(benchmark::State& state, const Isa& isa, std::size_t bytes) {
    const kernels::Pages pages(bytes);
    std::fill_n(pages.data(), bytes, std::byte{1});
    for ([[maybe_unused]] auto _ : state)
        benchmark::DoNotOptimize(isa.load(reinterpret_cast<const std::uint64_t*>(pages.data()), bytes / 8));
    state.counters["bytes_per_second"] = per_second(bytes);
}

// Each stored label loses in one dimension, except the hit. The scan meets that after `scanned` labels.
template <class Lane>
void time_scans(benchmark::State& state, const Isa& isa, std::size_t dimensions, std::size_t size, std::size_t scanned,
                bool hit) {
    const kernels::Pages pages(size * dimensions * sizeof(Lane));
    auto* const blocks = reinterpret_cast<Lane*>(pages.data());
    for (std::size_t i = 0; i < size; ++i) {
        for (std::size_t d = 0; d < dimensions; ++d) {
            const bool loses = d == i % dimensions && !(hit && i == size - scanned);
            blocks[kernels::lane_index(i, d, dimensions)] = loses ? 3 : 1;
        }
    }
    const std::vector<Lane> query(dimensions, 2);
    const auto find_cover = isa.scan<Lane>(dimensions).find_cover;
    if ((find_cover(blocks, size / kBlockLabels, dimensions, query.data()) != 0) != hit)
        throw CheckFailed("a scan gave the wrong answer");
    for ([[maybe_unused]] auto _ : state)
        benchmark::DoNotOptimize(find_cover(blocks, size / kBlockLabels, dimensions, query.data()));
    state.counters["comparisons_per_second"] = per_second(scanned * dimensions);
    state.counters["bytes_per_second"] = per_second(scanned * dimensions * sizeof(Lane));
}

template <class Lane>
void register_lane(const Isa& isa, std::set<std::size_t>& sizes_in_bytes) {
    for (const std::size_t criteria : {3, 4, 5, 9}) {
        const std::size_t dimensions = criteria - 1;  // the leading criterion is never compared
        for (const std::size_t size : {64, 1024, 65536}) {
            sizes_in_bytes.insert(size * dimensions * sizeof(Lane));
            using Hit = std::pair<std::string_view, std::size_t>;
            for (const Hit& hit : {Hit{"first", kBlockLabels}, Hit{"middle", size / 2}, Hit{"none", size}}) {
                add(fmt::format("scan/isa:{}/criteria:{}/bits:{}/size:{}/hit:{}", isa.name, criteria, 8 * sizeof(Lane),
                                size, hit.first),
                    [=, &isa](benchmark::State& state) {
                        time_scans<Lane>(state, isa, dimensions, size, hit.second, hit.first != "none");
                    });
            }
        }
    }
}

template <class Value>
void time_replay(benchmark::State& state, const Isa& isa, const pareto::CheckTrace& trace) {
    const std::vector<Value> words(trace.words.begin(), trace.words.end());
    const kernels::Fronts<Value> fronts(isa, trace.dimensions);
    kernels::Arena arena;
    for ([[maybe_unused]] auto _ : state) {
        arena.reset();
        std::vector<kernels::Storage> at_node(trace.nodes);
        for (const Value* record = words.data(); record != words.data() + words.size();
             record += trace.dimensions + 1) {
            const bool covered = !fronts.insert(at_node[*record / 2], record + 1, arena);
            if (covered != (*record % 2 == 1)) throw CheckFailed("the replay disagrees with the recording");
        }
    }
    state.counters["checks_per_second"] = per_second(words.size() / (trace.dimensions + 1));
}

}  // namespace

void register_scans() {
    std::set<std::size_t> sizes_in_bytes;
    for (const Isa& isa : kernels::supported_isas()) {
        register_lane<std::int16_t>(isa, sizes_in_bytes);
        register_lane<std::int32_t>(isa, sizes_in_bytes);
        register_lane<std::int64_t>(isa, sizes_in_bytes);
    }
    const Isa& widest = kernels::supported_isas().front();
    for (const std::size_t bytes : sizes_in_bytes) {
        add(fmt::format("load/isa:{}/bytes:{}", widest.name, bytes),
            [&widest, bytes](benchmark::State& state) { time_loads(state, widest, bytes); });
    }
}

void register_replay(const std::filesystem::path& trace) {
    const auto recorded = std::make_shared<const pareto::CheckTrace>(pareto::CheckTrace::load(trace));
    const bool narrow = std::ranges::all_of(recorded->words, [](std::uint64_t word) { return word < INT32_MAX; });
    for (const Isa& isa : kernels::supported_isas()) {
        add(fmt::format("replay/isa:{}", isa.name), [=, &isa](benchmark::State& state) {
            (narrow ? time_replay<std::uint32_t> : time_replay<std::uint64_t>)(state, isa, *recorded);
        })->Unit(benchmark::kMillisecond);
    }
}

}  // namespace paretopath::bench
