#include "drivers/cli/commands.h"

int main(int argc, char** argv) {
    using namespace paretopath::cli;
    Command program{.name = "paretopath",
                    .summary = "Exact multi-criteria path finding in networks",
                    .footer =
                        "`paretopath help COMMAND`, or --help after a command, shows its options.\n"
                        "Exit codes: 0 answered, 1 no path, 2 bad input, 3 cut short or given up, 4 a check failed."};
    for (const paretopath::solve::Problem& problem : paretopath::solve::problems())
        program.commands.push_back(search_command(problem));
    program.commands.insert(program.commands.end(),
                            {market_command(), info_command(), convert_command(), generate_command()});
    return run_program(program, argc, argv);
}
