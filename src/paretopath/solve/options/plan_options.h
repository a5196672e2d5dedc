// The options of `plan` that the commands of `market` have too.
#pragma once

#include <chrono>

#include "paretopath/base/options/description.h"
#include "paretopath/options.h"

namespace paretopath::solve {

const Description<DateOptions>& date_options();
// Minutes or a date, read by the date_options() that stand beside it.
ValueKind<Moment> a_moment();
// Minutes, or a length such as 90m, 1h30m, 1:30 or PT1H30M. Above zero.
ValueKind<std::chrono::milliseconds> a_duration();

}  // namespace paretopath::solve
