// Choosing one path of a front.
#pragma once

#include <span>
#include <vector>

#include "paretopath/model/model.h"
#include "paretopath/options.h"

namespace paretopath::pareto {

class Picker {
public:
    // Without weights it picks the knee. Throws InputError.
    Picker(const Model& model, std::span<const ColumnValue> weights);

    // By weights: the least weighted sum of the values, where those that are better when higher count negatively.
    // The knee: the same with each criterion scaled to the range that it has on this front, and equal weights.
    // Among equals, the first. It carries the size of the front.
    Path pick(std::vector<Path> front) const;

private:
    const Model* model_;
    std::vector<double> weights_;  // empty for the knee
};

}  // namespace paretopath::pareto
