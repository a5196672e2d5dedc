// The commands of `paretopath`, a file for each group.
#pragma once

#include "drivers/common/command_line.h"
#include "paretopath/solve/problems/problems.h"

namespace paretopath::cli {

inline constexpr OptionSpec kJsonOption{"json", OptionSpec::flag, "", "JSON, one object a line"};

Command search_command(const solve::Problem& problem);
Command market_command();
Command info_command();
Command convert_command();
Command generate_command();

inline std::vector<std::filesystem::path> paths_of(const Arguments& arguments) {
    return {arguments.words.begin(), arguments.words.end()};
}

}  // namespace paretopath::cli
