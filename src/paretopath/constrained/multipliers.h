// The linear program that chooses the multipliers of the Lagrangian relaxation (lagrangian.h).
#pragma once

#include <vector>

namespace paretopath::constrained {

// Returns the multipliers m, each from 0 to `largest`, that maximise the least of cost + m . excess over the rows.
// Each row stands for a path: its cost, and then its excess c_i - U_i over each limit, which is negative where the
// path meets the limit.
std::vector<double> best_multipliers(const std::vector<std::vector<double>>& rows, double largest);

}  // namespace paretopath::constrained
