// Choosing one path of a front.
#pragma once

#include "paretopath/search/model.h"

namespace paretopath {

class Picker {
public:
    // `how` is "knee", or weights such as "delay=2,cost=1". Throws InputError.
    Picker(const Model& model, std::string_view how);

    // By weights: the least weighted sum of the values, where those that are better when higher count negatively.
    // The knee: the same with each criterion scaled to the range that it has on this front, and equal weights.
    // Among equals, the first.
    std::size_t pick(const std::vector<Path>& front) const;

private:
    const Model* model_;
    std::vector<double> weights_;  // empty for the knee
};

}  // namespace paretopath
