// A path's values as they are reported, and whether its products meet their limits.
//
// A search holds a product only as a sum of rounded logarithms. These functions go back to the factors themselves.
#pragma once

#include <string>
#include <vector>

#include "paretopath/model/model.h"

namespace paretopath::inline model {

// The factors of a path's product in a column: those on its links, and those on the nodes that it passes.
std::vector<Decimal> factors_along(const Model& model, std::string_view column, NodeId source, const Path& path);

// The path's value in a criterion, whose cost it holds at `dimension`. A product is rounded down.
double value_of(const Model& model, const Criterion& criterion, std::size_t dimension, NodeId source, const Path& path);
// Appends that value as a JSON number, or "null" for the `min` of the empty path.
void append_value_of(std::string& out, const Model& model, const Criterion& criterion, std::size_t dimension,
                     NodeId source, const Path& path);

// The limits that one query has on products.
class ProductLimits {
public:
    ProductLimits(const Model& model, const Query& query);

    const std::vector<PathLimit>& all() const { return limits_; }
    // The first limit that the path's exact product misses, or null.
    const PathLimit* missed_by(NodeId source, const Path& path) const;

private:
    const Model& model_;
    std::vector<PathLimit> limits_;
};

}  // namespace paretopath::inline model
