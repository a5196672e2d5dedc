#include "drivers/common/projection.h"
#include "drivers/simulate/modelled_cluster.h"

int main(int argc, char** argv) {
    using namespace paretopath;
    using namespace paretopath::cli;
    const Command program{
        .name = "paretopath-simulate",
        .summary = "A simulation: replays a result's query times through the sweep's MPI code, under SimGrid",
        .words = {"RESULT"},
        .groups = {{"The modelled cluster",
                    {{"output", OptionSpec::single, "OUT.json", "as that of paretopath-sweep --project"},
                     kSimulatedRanks,
                     {"from-ranks", OptionSpec::single, "N",
                      "begin with so many (default 1); each point takes minutes"},
                     {"threads", OptionSpec::single, "N", "of each rank (default 1)"},
                     {"ranks-per-node", OptionSpec::single, "N", "default: those of 64 threads"},
                     kSimulatedQueries,
                     kSimulatedLatency}}},
        .footer = "Example:\n  paretopath-simulate out.h5 --ranks 4096 --queries 1000000 -o simulated.json",
        .run = [](const Arguments& arguments) {
            const auto fewest = static_cast<int>(arguments.options.count("from-ranks", 1, 1 << 20, 1));
            write_projection(arguments, {"SimGrid", simulate_under_smpi, fewest});
            return kSuccess;
        }};
    return run_program(program, argc, argv);
}
