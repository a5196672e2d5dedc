// The linear program at the heart of the Lagrangian bound.
#pragma once

#include <vector>

namespace paretopath::constrained {

// Each row is a path: its cost, which is not negative, then by how much it passes each limit, which may be.
// Returns the multipliers m, from 0 to `largest`, that maximise the least of cost + m * excess over the rows.
std::vector<double> best_multipliers(const std::vector<std::vector<double>>& rows, double largest);

}  // namespace paretopath::constrained
