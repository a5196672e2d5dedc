// A path's values as they are reported, and whether its products meet their limits.
//
// A search holds a product only as a sum of rounded logarithms. These go back to the factors along the path's links.
#pragma once

#include <string>
#include <vector>

#include "paretopath/model/model.h"

namespace paretopath::inline model {

// On the path's links, and on the nodes that it passes.
std::vector<Decimal> factors_along(const Model& model, std::string_view column, NodeId source, const Path& path);

// The path's value in a criterion that it has at that `dimension`. A product is rounded down.
double value_of(const Model& model, const Criterion& criterion, std::size_t dimension, NodeId source, const Path& path);
// The same as a JSON number, or "null" for the `min` of the empty path.
void append_value_of(std::string& out, const Model& model, const Criterion& criterion, std::size_t dimension,
                     NodeId source, const Path& path);

// The limits that one query has on products.
class ProductLimits {
public:
    ProductLimits(const Model& model, const Query& query);

    const std::vector<PathLimit>& all() const { return limits_; }
    // The first that the path misses, or null.
    const PathLimit* missed_by(NodeId source, const Path& path) const;

private:
    const Model& model_;
    std::vector<PathLimit> limits_;
};

}  // namespace paretopath::inline model
