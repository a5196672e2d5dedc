// The k best simple paths by sums in order of priority. The methods are in search/, where other problems use them too.
#pragma once

#include "paretopath/search/solver.h"

namespace paretopath {

std::unique_ptr<Solver> make_postponed_ranked(const Model& model, const RankedOptions& options, const Tuning& tuning);
std::unique_ptr<Solver> make_yen_ranked(const Model& model, const RankedOptions& options, const Tuning& tuning);

}  // namespace paretopath
