// The options and the output that `paretopath-sweep --project_schedule` and paretopath-simulate share.
#pragma once

#include "drivers/common/command_line.h"
#include "paretopath/base/error.h"
#include "paretopath/base/options/values.h"
#include "paretopath/base/storage/file.h"
#include "paretopath/results/file/projection_file.h"

namespace paretopath::cli {

inline constexpr OptionSpec kSimulatedRanks{"ranks", OptionSpec::single, "N", "up to this many ranks (default 4096)"};
inline constexpr OptionSpec kSimulatedQueries{"queries", OptionSpec::single, "N",
                                              "repeat or cut each cell's times to so many"};
inline constexpr OptionSpec kSimulatedLatency{"latency", OptionSpec::single, "SECONDS",
                                              "of a message between nodes (default 5e-6)"};

// Simulates the result that the arguments name, on the cluster that they describe, and writes the JSON.
inline void write_projection(const Arguments& arguments, const results::Simulator& simulator) {
    constexpr std::uint64_t kThreadsOfANode = 64;
    const Options& options = arguments.options;
    const std::uint64_t threads = options.count("threads", 1, 4096, 1);
    const kernels::ClusterModel largest{
        static_cast<int>(options.count("ranks", 1, 1 << 20, 4096)), static_cast<int>(threads),
        static_cast<int>(
            options.count("ranks-per-node", 1, 1 << 20, std::max<std::uint64_t>(1, kThreadsOfANode / threads))),
        a_number(0, 10).read(options, "latency", kernels::ClusterModel().latency)};
    const std::filesystem::path output = options.text("output", "-");
    if (output != "-" && output.extension() != ".json") fail("{}: a projection is a .json file", output.string());
    write_file(output, results::project_results(arguments.words[0], largest,
                                                options.count("queries", 1, 1'000'000'000, 0), simulator));
}

}  // namespace paretopath::cli
