// Times as people and spreadsheets write them: minutes from any origin, or dates.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "paretopath/base/decimal.h"
#include "paretopath/options.h"

namespace paretopath::plan {

inline constexpr Time kMinute = 60'000;
inline constexpr Time kEndOfTime = Time{1} << 60;  // later than any time that is read
inline constexpr Time kLargestTime = kEndOfTime / 4;

// Reads minutes or dates. It throws InputError with the cause, and the caller adds the place.
class TimeReader {
public:
    explicit TimeReader(const DateOptions& options);

    // Learns the order of day and month from a date that shows it, such as 13/1/2026. Call it for all dates of a file
    // before reading any.
    void observe(std::string_view text);
    Moment read(std::string_view text) const;
    // Reads a number as minutes, or under --date-order serial as a spreadsheet's day number.
    Moment read(const Decimal& number) const;

private:
    using Order = DateOptions::Order;

    Moment on_calendar(Time wall_time, std::optional<Time> offset) const;

    Order order_;
    std::optional<Time> offset_;
};

// Returns the time that the option `flag` gave. Throws InputError if it is in minutes beside options for dates, or if
// it is not of the kind `like`.
Time checked_time(const Moment& moment, std::string_view flag, const DateOptions& dates,
                  std::optional<TimeForm::Kind> like = {});
// Checks that the time `text` is of the same kind as the other times: minutes, local dates, or dates with an offset.
// Throws InputError, which names the option that settles the difference.
void require_same_kind(TimeForm::Kind found, TimeForm::Kind others, std::string_view text);

// Reads minutes, or a length such as 90m, 1h30m, 1:30 or PT1H30M, as milliseconds. Nothing for any other text.
std::optional<Time> parse_duration(std::string_view typed);
// Returns --duration in milliseconds. Throws InputError if times are in minutes and the duration is no exact decimal
// number of them.
Time checked_duration(std::chrono::milliseconds duration, TimeForm::Kind kind);
// Writes a duration as minutes, or in ISO 8601 if minutes would not be exact.
std::string format_duration(Time duration);

}  // namespace paretopath::plan
