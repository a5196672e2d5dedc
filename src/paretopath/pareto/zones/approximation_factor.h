// Bounds how far from the true front the paths of a search can be that was cut short.
//
// Method     Suppose that no path matches a missing Pareto vector y within a factor f. Then f y lies in one of the
//            paths' zones (local_upper_bounds.h), below its local upper bound u. The search has proved y >= ideal, and
//            w . y > threshold(w) for all weights w. So
//
//              f < min(u[d] / ideal[d] over the sums d, w . u / threshold(w) over the weights w)
//
//            and the greatest such ratio over all zones is a factor within which every Pareto vector is matched.
// Cost       Zones whose ratio is below the greatest so far are not split. For a large front, a part of its points
//            gives a weaker bound sooner.
#pragma once

#include <optional>

#include "paretopath/pareto/task.h"
#include "paretopath/pareto/zones/scalarisations.h"

namespace paretopath::pareto {

// What a search has proved about the Pareto vectors that it has not found.
struct ProvedBounds {
    Costs ideal;            // no path has less in any dimension
    LaneValues thresholds;  // a missing vector is above the threshold of every scalarisation
};

// Returns a factor within which one of the paths matches each Pareto vector in the sums, while being no worse in the
// other criteria. Returns nothing if no such factor is known. `effort` is that of the search, and limits the effort
// spent here.
std::optional<double> approximation_factor(const std::vector<Path>& paths, const ProvedBounds& proved,
                                           const Scalarisations& scalarisations, const SearchTask& task, Effort effort);

}  // namespace paretopath::pareto
