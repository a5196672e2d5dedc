// What the environment tells of the program that started this one.
#pragma once

#include <string_view>

namespace paretopath::cluster {

// `library` is MPI's name for itself.
bool started_by_launcher(std::string_view library);

// A launcher that does not speak this MPI library's protocol starts processes that each believe they are alone.
struct Copies {
    int count = 1, index = 0;
};
Copies copies_started(int ranks);

}  // namespace paretopath::cluster
