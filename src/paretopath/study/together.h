// The key `together` of a case: groups of lists whose values go side by side, where a matrix would cross them.
#pragma once

#include "paretopath/study/matrix.h"

namespace paretopath::study {

// Checks `together` against the case's other keys, and returns its groups. Throws InputError, with the line.
//
// A group in which no key is a list is left out. So `quick`, or a case under `[defaults]`, may give each key one value.
Groups read_together(const TomlItem& together, const TomlItem& table, const std::string& file, const IsList& is_list);

}  // namespace paretopath::study
