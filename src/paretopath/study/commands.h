// An entry of `algorithms` that names another program.
#pragma once

#include "paretopath/study/study.h"

namespace paretopath::study {

// Reads an entry that has the key `command`. Throws InputError, with the line, for what such a program cannot honour.
AlgorithmVariant make_command_variant(const Cell& cell, const Combination& settings, std::size_t line);

}  // namespace paretopath::study
