// Writes what --counts has found out about the nodes' fronts.
#pragma once

#include <string>

#include "kernels/one_to_all/set_counter.h"

namespace paretopath::cli {

// The JSON object that is an answer's "sets".
std::string sets_as_json(const kernels::one_to_all::SetStatistics& sets);
// Two tables for people: the nodes by the size of their fronts, and the fronts by their distance from the source.
// Where either would be long, a row stands for a range.
std::string sets_as_text(const kernels::one_to_all::SetStatistics& sets);

}  // namespace paretopath::cli
