// A query with any number of sources. Its answer is the best of what each source would give alone.
#pragma once

#include "paretopath/solve/model_search.h"

namespace paretopath::solve {

// Searches from all sources of the query. The answer is merged, but not yet finished (problems/merges.h).
Answer search_sources(ModelSearch& search, const Query& query, Budget& budget);

}  // namespace paretopath::solve
