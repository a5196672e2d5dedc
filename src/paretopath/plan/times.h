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

// All of this throws InputError with the cause; the caller adds the place.
class TimeReader {
public:
    explicit TimeReader(const DateOptions& options);

    // One date such as 13/1/2026 settles the order of day and month for the others in its file.
    void observe(std::string_view text);
    Moment read(std::string_view text) const;
    Moment read(const Decimal& number) const;

private:
    using Order = DateOptions::Order;

    Moment on_calendar(Time wall_time, std::optional<Time> offset) const;

    Order order_;
    std::optional<Time> offset_;
};

// The time of the option `flag`. It must suit `dates`, and be of the same kind as `like` if that is given.
Time checked_time(const Moment& moment, std::string_view flag, const DateOptions& dates,
                  std::optional<TimeForm::Kind> like = {});
// Throws InputError, with the option that settles it.
void require_same_kind(TimeForm::Kind found, TimeForm::Kind others, std::string_view text);

// Minutes, or a length such as 90m, 1h30m, 1:30 or PT1H30M.
std::optional<Time> parse_duration(std::string_view typed);
// That of --duration, which must be such that times of this kind stay exact.
Time checked_duration(std::chrono::milliseconds duration, TimeForm::Kind kind);
// As minutes, or in ISO 8601 if they would not be exact.
std::string format_duration(Time duration);

}  // namespace paretopath::plan
