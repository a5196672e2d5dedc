// Takes apart a date with a time of day: ISO 8601, and what spreadsheets make of it.
//
// The parser of Hinnant's date library does not serve here. It needs a format for each spelling, refuses "Sept",
// "24:00" and a decimal comma, and takes a year such as 70 for 1970.
#pragma once

#include "paretopath/plan/times.h"

namespace paretopath::plan {

struct WrittenDate {
    int year = 0;
    unsigned month = 0, day = 0;  // not yet checked against the calendar
    bool either_order = false;    // two numbers before the year; the first is taken as the day
    bool dotted = false;          // as in 1.3.2026, where custom has the day first
    Time clock = 0;               // milliseconds since midnight
    std::optional<Time> offset;   // from UTC, if the date states one
};

// Returns the parts of a date, or nothing if the text has no known form. docs/plan.md lists the forms.
std::optional<WrittenDate> parse_written_date(std::string_view text);
// Reads an offset such as "Z", "UTC", "+01:00", "-0530" or "+1" as milliseconds. Nothing for any other text.
std::optional<Time> parse_utc_offset(std::string_view text);

}  // namespace paretopath::plan
