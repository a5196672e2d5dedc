// An answer as points, and how close an inexact one comes to the exact one.
#pragma once

#include "paretopath/model/model.h"

namespace paretopath::sweep {

// The values of an answer's paths, or the cost and the shared risks of its pairs, in the user's units.
using Points = std::vector<std::vector<double>>;
Points points_of(const Model& model, const Answer& answer);
// Returns the least and the greatest value of each coordinate. The answer must have a point.
std::vector<std::pair<double, double>> extent_of(const Model& model, const Answer& answer);

// How close a front comes to the exact one. PC and PQ are from Xu et al., IEEE Access 11 (2023), Table 1. A measure
// that would divide by zero is NaN.
struct Quality {
    double count_ratio;  // PC: paths found, over paths on the exact front
    double distance;     // PQ: mean distance to the nearest exact point; each criterion over its largest exact value
    double recall;       // the share of the exact front that was found
};

Quality compare_fronts(const Points& found, const Points& exact);

}  // namespace paretopath::sweep
