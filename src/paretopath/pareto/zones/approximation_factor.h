// How far off a front can be whose search was cut short.
//
// Method     Suppose that no path matches a missing vector y within a factor f. Then f y lies in one of the paths'
// zones
//            (corners.h). Each blend of y is above its level, and each criterion at or above its ideal. So f is less
//            than the least ratio of that zone's corner to those, and the greatest such ratio over all zones will do.
// Cost       Zones whose ratio is below the greatest so far are not split. A large front is stood in for by a part.
#pragma once

#include <optional>

#include "paretopath/pareto/task.h"
#include "paretopath/pareto/zones/scalarisations.h"

namespace paretopath::pareto {

// What a search has proved about the Pareto vectors that it has not found.
struct Searched {
    Costs ideal;
    Weighted levels;
};

// Each Pareto vector is matched by one of the paths within this factor on the plain sums, and fully on the other
// criteria. Nothing if no such factor is known. The search's effort bounds that of this.
std::optional<double> shortfall(const std::vector<Path>& paths, const Searched& searched, const Weights& weights,
                                const SearchTask& task, Effort effort);

}  // namespace paretopath::pareto
