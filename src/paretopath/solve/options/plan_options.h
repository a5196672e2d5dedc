// The options of `plan` that the commands of `market` have too.
#pragma once

#include <chrono>

#include "paretopath/base/options/description.h"
#include "paretopath/options.h"

namespace paretopath::solve {

const Description<DateOptions>& date_options();
// The value of a time: minutes, or a date that is read by the date_options() given beside it.
ValueKind<Moment> a_moment();
// The value of a duration above zero: minutes, or a length such as 90m, 1h30m, 1:30 or PT1H30M.
ValueKind<std::chrono::milliseconds> a_duration();

}  // namespace paretopath::solve
