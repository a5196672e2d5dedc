// Checks the keys of a study against declared options, and turns them into Options.
#pragma once

#include "paretopath/base/options/options.h"
#include "paretopath/study/matrix.h"

namespace paretopath::study {

// Whether a name can be that of a group in the result file.
bool is_fit_name(std::string_view name);

// Throws InputError for an unknown key, with its line and the nearest of the `known` keys.
[[noreturn]] void refuse_key(const std::string& file, std::size_t line, std::string_view key, std::string_view where,
                             std::span<const std::string> known);

// Adds a setting to `options` under the name `key`. Throws InputError if `specs` lacks the key, or if its value has the
// wrong form.
void add_setting(Options& options, const Setting& setting, std::string_view key, std::span<const OptionSpec> specs,
                 const std::string& file, std::string_view where);

}  // namespace paretopath::study
