#include "paretopath/constrained/multipliers.h"

#include <algorithm>
#include <numeric>

namespace paretopath::constrained {
namespace {

using Tableau = std::vector<std::vector<double>>;

void pivot(Tableau& table, std::size_t row, std::size_t column) {
    const double scale = 1 / table[row][column];
    table[row][column] = 1;
    for (double& value : table[row]) value *= scale;
    for (std::size_t other = 0; other < table.size(); ++other) {
        if (other == row) continue;
        const double factor = table[other][column];
        table[other][column] = 0;
        for (std::size_t c = 0; c < table[row].size(); ++c) table[other][c] -= factor * table[row][c];
    }
}

}  // namespace

// The simplex method on: maximise z with z - m * excess <= cost and m <= largest, starting from zero.
// Any multipliers give a valid bound, so rounding or a cycle cut short can cost time but never an answer.
std::vector<double> best_multipliers(const std::vector<std::vector<double>>& rows, double largest) {
    constexpr double kTiny = 1e-11;
    const std::size_t width = rows[0].size();  // z and the multipliers; the right-hand side comes after them
    Tableau table(rows.size() + width, std::vector<double>(width + 1));
    for (std::size_t r = 0; r < rows.size(); ++r) {
        std::ranges::transform(rows[r], table[r].begin(), std::negate{});
        table[r][0] = 1;
        table[r][width] = rows[r][0];
    }
    for (std::size_t m = 1; m < width; ++m) {
        table[rows.size() + m - 1][m] = 1;
        table[rows.size() + m - 1][width] = largest;
    }
    std::vector<double>& objective = table.back();
    objective[0] = -1;

    std::vector<std::size_t> variables(width + table.size() - 1);  // of each column, then of each row
    std::iota(variables.begin(), variables.end(), 0);
    for (std::size_t step = 0; step < 10 * variables.size(); ++step) {
        const auto column =
            static_cast<std::size_t>(std::min_element(objective.begin(), objective.end() - 1) - objective.begin());
        if (objective[column] > -kTiny) break;
        std::size_t row = table.size();
        for (std::size_t r = 0; r + 1 < table.size(); ++r) {
            if (table[r][column] <= kTiny) continue;
            if (row == table.size() || table[r][width] * table[row][column] < table[row][width] * table[r][column])
                row = r;
        }
        if (row == table.size()) break;
        pivot(table, row, column);
        std::swap(variables[column], variables[width + row]);
    }
    std::vector<double> multipliers(width - 1);
    for (std::size_t r = 0; r + 1 < table.size(); ++r) {
        if (const std::size_t v = variables[width + r]; v >= 1 && v < width)
            multipliers[v - 1] = std::clamp(table[r][width], 0.0, largest);
    }
    return multipliers;
}

}  // namespace paretopath::constrained
