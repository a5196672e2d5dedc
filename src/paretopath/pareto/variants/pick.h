// Choosing one path of a front.
#pragma once

#include <span>
#include <vector>

#include "paretopath/model/model.h"
#include "paretopath/options.h"

namespace paretopath::pareto {

class Picker {
public:
    // Without weights it picks the knee. Throws InputError for a weight on a column that is no criterion.
    Picker(const Model& model, std::span<const ColumnValue> weights);

    // Returns the path with the least weighted sum of its values, where those that are better when higher count
    // negatively. For the knee, each criterion's weight is 1 / (its range on this front). Among equals it takes the
    // first. The path carries the size of the front as a field.
    Path pick(std::vector<Path> front) const;

private:
    const Model* model_;
    std::vector<double> weights_;  // empty for the knee
};

}  // namespace paretopath::pareto
