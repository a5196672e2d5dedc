// BRITE's configuration files: blocks of "key = value" between BeginModel and EndModel.
#pragma once

#include <variant>

#include "paretopath/generate/brite.h"
#include "paretopath/io/source.h"

namespace paretopath::generate {

// Reads the model that a configuration describes. Throws InputError, which names any setting that is not supported.
std::variant<FlatModel, TopDownModel> read_brite_configuration(const io::Source& source);

}  // namespace paretopath::generate
