// The groups of benchmarks, a file each. A name is its group, then key:value pairs, which paretopath-report reads.
#pragma once

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "paretopath/solve/problems/problems.h"

namespace paretopath::bench {

void register_scans();
void register_sieves();
void register_containers();
void register_shared_sets();
void register_replay(const std::filesystem::path& trace);
// With `large`, also ten million nodes, which takes minutes and gigabytes.
void register_inputs(bool large);

// A graph with its queries, for one problem.
struct SolverCase {
    std::string name;
    const solve::Problem* problem;
    std::function<Graph()> graph;  // called only if one of its benchmarks runs
    Options options;               // of the search, and those of workload_options()
};

std::span<const OptionSpec> workload_options();
std::vector<SolverCase> built_in_workloads();
void register_solvers(const SolverCase& workload);

// Boost.Graph's r_c_shortest_paths, for `pareto` and `constrained`.
std::unique_ptr<Solver> make_boost_peer(const Model& model, const Request& request, const ExecutionContext& context);

// Google Benchmark has renamed the type.
using Registered = decltype(benchmark::RegisterBenchmark("", std::declval<void (*)(benchmark::State&)>()));

template <class Function>
Registered add(const std::string& name, [[maybe_unused]] Function function) {
#ifdef __clang_analyzer__  // it cannot see that the library takes ownership, and reports a leak inside its header
    Registered unseen(const std::string&);
    return unseen(name);
#else
    return benchmark::RegisterBenchmark(name.c_str(), std::move(function));
#endif
}

// A rate, from an amount that each iteration does.
inline benchmark::Counter per_second(std::size_t amount) {
    return {static_cast<double>(amount), benchmark::Counter::kIsIterationInvariantRate};
}

}  // namespace paretopath::bench
