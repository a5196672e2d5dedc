// Generating graphs, and reading them back in each format that can be written.
#include <unistd.h>

#include "drivers/bench/benchmarks.h"
#include "paretopath/generate/models.h"
#include "paretopath/io/graph_files.h"
#include "paretopath/solve/threads.h"

namespace paretopath::bench {
namespace {

Graph graph_of(const std::string& model, std::size_t nodes) { return generate::generate(model, {.nodes = nodes}); }

void time_generator(benchmark::State& state, const std::string& model, std::size_t nodes) {
    const solve::ThreadBudget one(1);
    for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(graph_of(model, nodes));
    state.counters["nodes_per_second"] = per_second(nodes);
}

void time_reader(benchmark::State& state, const std::string& extension, std::size_t nodes) {
    const std::vector file{std::filesystem::temp_directory_path() /
                           fmt::format("paretopath-bench-{}.{}", getpid(), extension)};
    io::write_graph(graph_of("barabasi", nodes), file[0]);
    const solve::ThreadBudget one(1);
    for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(io::read_graph(file));
    state.counters["bytes_per_second"] = per_second(std::filesystem::file_size(file[0]));
    std::filesystem::remove(file[0]);
}

}  // namespace

void register_inputs(bool large) {
    for (std::size_t nodes = 100'000; nodes <= (large ? 10'000'000 : 1'000'000); nodes *= 10) {
        for (const std::string model : {"barabasi", "waxman"}) {
            add(fmt::format("input/generate:{}/nodes:{}", model, nodes), [=](benchmark::State& state) {
                time_generator(state, model, nodes);
            })->Unit(benchmark::kMillisecond);
        }
        for (const std::string extension : {"csv", "gr", "brite", "graphml", "ppg"}) {
            if (extension == "graphml" && nodes > 1'000'000) continue;  // its tree would take some 20 GB
            add(fmt::format("input/read:{}/nodes:{}", extension, nodes), [=](benchmark::State& state) {
                time_reader(state, extension, nodes);
            })->Unit(benchmark::kMillisecond);
        }
    }
}

}  // namespace paretopath::bench
