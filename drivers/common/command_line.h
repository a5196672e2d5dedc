// What the programs share: declaring options, and turning errors into messages and exit codes.
#pragma once

#include <deque>
#include <functional>
#include <string>
#include <vector>

#include "paretopath/base/options/options.h"

namespace paretopath::cli {

enum ExitCode { kSuccess = 0, kNoPath = 1, kBadInput = 2, kIncomplete = 3, kCheckFailed = 4 };

// A parsed command line.
struct Arguments {
    std::vector<std::string> words;  // the positional ones
    Options options;
};

// Options that --help lists under one title.
struct OptionGroup {
    std::string title;
    std::vector<OptionSpec> specs;
};

// A program, or one of its commands.
struct Command {
    std::string name, summary;
    // The positional arguments, such as {"DB", "ID"}. A last one that ends in "..." repeats, and one that ends in "?"
    // may be missing.
    std::vector<std::string> words;
    std::vector<OptionGroup> groups;
    std::string footer;
    std::function<int(const Arguments&)> run;
    std::vector<Command> commands;
};

// Parses, runs, and returns the exit code. Errors become one line on standard error.
int run_program(const Command& program, int argc, char** argv);

// Writes a note to standard error.
void print_note(std::string_view note);
// Writes to standard output. Throws InputError if that fails.
void print(std::string_view text);

}  // namespace paretopath::cli
