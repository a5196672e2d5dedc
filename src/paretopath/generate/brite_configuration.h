// BRITE's configuration files: blocks of "key = value" between BeginModel and EndModel.
#pragma once

#include <variant>

#include "paretopath/generate/brite.h"
#include "paretopath/io/source.h"

namespace paretopath::generate {

// Throws InputError, by name, for a setting that is not supported.
std::variant<FlatModel, TopDownModel> read_brite_configuration(const io::Source& source);

}  // namespace paretopath::generate
