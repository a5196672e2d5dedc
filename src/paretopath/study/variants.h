// The `algorithms` of a case: names, or tables with a name and options of their own.
#pragma once

#include "paretopath/study/study.h"

namespace paretopath::study {

// Fills in `cell.variants`. If none is exact and `with_reference` holds, an exact one is added to compare with.
void add_variants(Cell& cell, const TomlItem& algorithms, bool with_reference);

}  // namespace paretopath::study
