// Takes apart a date with a time of day: ISO 8601, and what spreadsheets make of it.
#pragma once

#include "paretopath/plan/times.h"

namespace paretopath::plan {

struct WrittenDate {
    int year = 0;
    unsigned month = 0, day = 0;  // not yet checked against the calendar
    bool either_order = false;    // two numbers before the year; the first is taken as the day
    bool dotted = false;          // as in 1.3.2026, where custom has the day first
    Time clock = 0;
    std::optional<Time> offset;
};

std::optional<WrittenDate> parse_written_date(std::string_view text);
// "Z", "UTC", "+01:00", "-0530" or "+1".
std::optional<Time> parse_utc_offset(std::string_view text);

}  // namespace paretopath::plan
