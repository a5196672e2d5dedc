// Times as people and spreadsheets write them: minutes from any origin, or dates.
#pragma once

#include <array>
#include <optional>

#include "paretopath/base/decimal.h"
#include "paretopath/base/options.h"
#include "paretopath/options.h"

namespace paretopath {

inline constexpr Time kMinute = 60'000;
inline constexpr Time kEndOfTime = Time{1} << 60;  // later than any time that is read

inline constexpr std::array<OptionSpec, 2> kTimeOptions{{
    {"date-order", OptionSpec::single, "ORDER",
     "dmy or mdy for dates such as 3/1/2026; serial for a spreadsheet's day numbers"},
    {"utc-offset", OptionSpec::single, "OFFSET", "such as +01:00, for the dates that state none"},
}};

// All of this throws InputError with the cause; the caller adds the place.
class TimeReader {
public:
    explicit TimeReader(const Options& options);

    // One date such as 13/1/2026 settles the order of day and month for the others in its file.
    void observe(std::string_view text);
    Moment read(std::string_view text) const;
    Moment read(const Decimal& number) const;

private:
    enum class Order { unknown, dmy, mdy, serial };

    Moment on_calendar(Time wall_time, std::optional<Time> offset) const;

    Order order_;
    std::optional<Time> offset_;
};

// An option's time, which must be of the same kind as `like`, if that is given.
Moment time_option(const Options& options, std::string_view name, std::optional<TimeForm::Kind> like = {});
// Throws InputError, with the option that settles it.
void require_same_kind(TimeForm::Kind found, TimeForm::Kind others, std::string_view text);

// Minutes, or a length such as 90m, 1h30m, 1:30 or PT1H30M. Above zero, and such that times of this kind stay exact.
Time duration_option(const Options& options, std::string_view name, TimeForm::Kind kind);
// As minutes, or in ISO 8601 if they would not be exact.
std::string format_duration(Time duration);

}  // namespace paretopath
