#include "drivers/bench/benchmarks.h"
#include "drivers/common/command_line.h"
#include "paretopath/base/error.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/runner.h"

namespace paretopath::bench {
namespace {

constexpr std::string_view kFooter =
    "Without a command it runs the built-in groups: scan, load, insert, queue, shared_set, solve and input.\n"
    "Google Benchmark's flags apply, such as --benchmark_list_tests, --benchmark_filter=REGEX,\n"
    "--benchmark_repetitions=N and --benchmark_out=FILE.json.\n\n"
    "Examples:\n  paretopath-bench --benchmark_filter='^scan/isa:avx2/criteria:4/'\n"
    "  paretopath-bench pareto links.csv --criteria delay,cost --count 100 --targets 5";

int run_registered() {
    benchmark::AddCustomContext("commit", std::string(build_info().commit));
    benchmark::AddCustomContext("compiler", fmt::format("{} {}", build_info().compiler, build_info().flags));
    benchmark::AddCustomContext("cpu", cpu_name());
    benchmark::AddCustomContext("cpu_model", cpu_model());
    if (benchmark::RunSpecifiedBenchmarks() == 0) fail("no benchmark matches --benchmark_filter");
    benchmark::Shutdown();
    return cli::kSuccess;
}

int run_built_in(const cli::Arguments& arguments) {
    register_scans();
    register_sieves();
    register_containers();
    register_shared_sets();
    for (const SolverCase& workload : built_in_workloads()) register_solvers(workload);
    register_inputs(arguments.options.has("large"));
    return run_registered();
}

cli::Command problem_command(const solve::Problem& problem) {
    return {std::string(problem.name),
            fmt::format("Every algorithm for {} on a graph of your own", problem.name),
            {"GRAPH..."},
            {{"Workload", {workload_options().begin(), workload_options().end()}},
             {"Search", problem.all_options()},
             {"Graph", solve::graph_options().specs()}},
            "",
            [&problem](const cli::Arguments& arguments) {
                const std::vector<std::filesystem::path> files(arguments.words.begin(), arguments.words.end());
                register_solvers({files[0].filename(), &problem,
                                  [&] { return solve::load_input(problem, files, problem.read(arguments.options)); },
                                  arguments.options});
                return run_registered();
            }};
}

cli::Command program() {
    cli::Command all{"paretopath-bench",
                     "Benchmarks of the kernels, solvers and readers",
                     {},
                     {{"Options", {{"large", OptionSpec::flag, "", "add inputs of ten million nodes"}}}},
                     std::string(kFooter),
                     run_built_in};
    for (const solve::Problem& problem : solve::problems()) all.commands.push_back(problem_command(problem));
    all.commands.push_back({"replay",
                            "The dominance checks that `pareto --record-checks` saved, on each instruction set",
                            {"TRACE"},
                            {},
                            "",
                            [](const cli::Arguments& arguments) {
                                register_replay(arguments.words[0]);
                                return run_registered();
                            }});
    return all;
}

}  // namespace
}  // namespace paretopath::bench

int main(int argc, char** argv) {
    // Google Benchmark takes its own flags out, but would answer --help itself.
    const bool help = std::any_of(argv, argv + argc, [](std::string_view word) { return word == "--help"; });
    if (!help) benchmark::Initialize(&argc, argv);
    return paretopath::cli::run_program(paretopath::bench::program(), argc, argv);
}
