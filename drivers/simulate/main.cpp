#include "drivers/common/projection.h"
#include "drivers/simulate/replayed_sweep.h"
#include "drivers/simulate/simulated_search.h"
#include "paretopath/base/text.h"
#include "paretopath/sweep/across_ranks/one_to_all_benchmark.h"

namespace paretopath::cli {
namespace {

constexpr double kLatencyOfASearch = 1e-6;

void refuse_options(const Options& options, std::string_view names, std::string_view why) {
    for (const std::string& name : split(names, " ")) {
        if (options.has(name)) fail("{} {}", dashed(name), why);
    }
}

std::vector<int> counts_in(const Options& options, const char* name, const char* absent, unsigned least,
                           unsigned most) {
    std::vector<int> counts;
    for (const std::string& text : split(options.text(name, absent), ",")) {
        const std::uint64_t count = parse_count(text).value_or(0);
        if (count < least || count > most)
            fail("{} takes whole numbers from {} to {}, not {}", dashed(name), least, most, quote(text));
        counts.push_back(static_cast<int>(count));
    }
    return counts;
}

void simulate_searches(const Arguments& arguments) {
    const Options& options = arguments.options;
    if (!arguments.words.empty()) fail("--scale and --weak-scale take no RESULT");
    refuse_options(options, "output ranks from-ranks threads queries", "is for replaying a RESULT");
    SimulatedSeries series{
        .ranks = counts_in(options, "rank-counts", "1,2,4,8,16", 1, 1 << 16),
        .warmup = options.count("warmup", 0, 1000, 0),
        .sources = options.count("sources", 1, 1000, 1),
        .cluster = {.ranks_per_node = static_cast<int>(options.count("ranks-per-node", 1, 1 << 20, 1)),
                    .latency = a_number(0, 10).read(options, "latency", kLatencyOfASearch)}};
    const std::vector<int> strong = counts_in(options, "scale", "", sweep::kLeastScale, sweep::kGreatestScale);
    const std::vector<int> weak = counts_in(options, "weak-scale", "", sweep::kLeastScale, sweep::kGreatestScale);
    if (series.ranks.empty() || strong.size() + weak.size() == 0) fail("a list of scales or of ranks is empty");
    for (const std::vector<int>* scales : {&strong, &weak}) {
        for (const int scale : *scales) {
            series.scale = static_cast<unsigned>(scale);
            series.weak = scales == &weak;
            print_simulated_series(series);
        }
    }
}

void replay_result(const Arguments& arguments) {
    if (arguments.words.empty()) fail("paretopath-simulate needs RESULT, --scale or --weak-scale; see --help");
    refuse_options(arguments.options, "rank-counts sources warmup", "needs --scale or --weak-scale");
    const auto fewest = static_cast<int>(arguments.options.count("from-ranks", 1, 1 << 20, 1));
    write_projection(arguments, {"SimGrid", replay_under_smpi, fewest});
}

Command simulate_command() {
    using enum OptionSpec::Arity;
    return {.name = "paretopath-simulate",
            .summary = "A simulation under SimGrid: replays a result's query times, or runs the benchmark one-to-all",
            .words = {"RESULT?"},
            .groups =
                {{"Replaying RESULT through the sweep's MPI code",
                  {{"output", single, "OUT.json", "as that of paretopath-sweep --project"},
                   kSimulatedRanks,
                   {"from-ranks", single, "N", "begin with so many (default 1); each point takes minutes"},
                   {"threads", single, "N", "of each rank (default 1)"},
                   kSimulatedQueries}},
                 {"The one-to-all search, whose computation is real",
                  {{"scale", single, "LIST", "strong scaling on 2^S nodes, for each S"},
                   {"weak-scale", single, "LIST", "weak scaling on 2^S nodes for each rank"},
                   {"rank-counts", single, "LIST", "the points (default 1,2,4,8,16); efficiency is against the first"},
                   {"sources", single, "N", "add up so many of the benchmark's searches (default 1)"},
                   {"warmup", single, "N", "after so many that are not measured (default 0)"}}},
                 {"The modelled cluster",
                  {{"ranks-per-node", single, "N", "default: those of 64 threads; for one-to-all, 1"},
                   {"latency", single, "SECONDS", "of a message between nodes (default 5e-6; for one-to-all, 1e-6)"}}}},
            .footer =
                "Examples:\n  paretopath-simulate out.h5 --ranks 4096 --queries 1000000 -o simulated.json\n"
                "  paretopath-simulate --scale 20 --weak-scale 14 --rank-counts 1,4,16,64",
            .run = [](const Arguments& arguments) {
                const bool searches = arguments.options.has("scale") || arguments.options.has("weak-scale");
                (searches ? simulate_searches : replay_result)(arguments);
                return kSuccess;
            }};
}

}  // namespace
}  // namespace paretopath::cli

int main(int argc, char** argv) {
    return paretopath::cli::run_program(paretopath::cli::simulate_command(), argc, argv);
}
