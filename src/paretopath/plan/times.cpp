#include "paretopath/plan/times.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/plan/written_date.h"

namespace paretopath::plan {
namespace {

constexpr Time kHour = 60 * kMinute;
constexpr Time kDay = 24 * kHour;

// Converts a number of units to milliseconds. Nothing unless the result is whole and in range.
std::optional<Time> in_milliseconds(const Decimal& number, Time unit) {
    if (number.decimals() > kMaxDecimals || std::abs(number.approximate()) * static_cast<double>(unit) > kLargestTime)
        return std::nullopt;
    const Int128 scaled = Int128{number.scaled(number.decimals()).value_or(0)} * unit;
    const Int128 divisor = power_of_ten(number.decimals());
    return scaled % divisor == 0 ? std::optional(static_cast<Time>(scaled / divisor)) : std::nullopt;
}

}  // namespace

std::optional<Time> parse_duration(std::string_view typed) {
    if (const auto minutes = parse_decimal(typed)) return in_milliseconds(*minutes, kMinute);
    std::string text = lower(typed);
    if (const auto clock = split(text, ":"); clock.size() == 2 || clock.size() == 3)
        text = clock[0] + "h" + clock[1] + "m" + (clock.size() == 3 ? clock[2] + "s" : "");
    // In ISO 8601 an M before the T is a month, which has no fixed length.
    if (text.starts_with('p') && text.find('m') < text.find('t')) return std::nullopt;
    std::string_view rest = std::string_view(text).substr(text.starts_with('p') ? 1 : 0);
    constexpr std::array<std::pair<std::string_view, Time>, 6> kUnits{
        {{"min", kMinute}, {"w", 7 * kDay}, {"d", kDay}, {"h", kHour}, {"m", kMinute}, {"s", 1000}}};
    Time total = 0;
    while (true) {
        rest = trim(rest.substr(rest.starts_with('t') ? 1 : 0));
        if (rest.empty()) return total;
        const std::size_t length = std::min(rest.find_first_not_of("0123456789."), rest.size());
        const auto number = parse_decimal(rest.substr(0, length));
        rest = trim(rest.substr(length));
        const auto* unit = std::ranges::find_if(kUnits, [&](const auto& u) { return rest.starts_with(u.first); });
        const auto part = number && unit != kUnits.end() ? in_milliseconds(*number, unit->second) : std::nullopt;
        if (!part || total + *part > kLargestTime) return std::nullopt;
        total += *part;
        rest.remove_prefix(unit->first.size());
    }
}

TimeReader::TimeReader(const DateOptions& options) : order_(options.date_order) {
    if (options.utc_offset) offset_ = options.utc_offset->count();
}

void TimeReader::observe(std::string_view text) {
    if (order_ != Order::detect || (text.size() > 4 && text[4] == '-' && is_digit(text[2]))) return;
    const auto date = parse_written_date(text);
    if (date && date->either_order && std::max(date->day, date->month) > 12)
        order_ = date->day > 12 ? Order::dmy : Order::mdy;
}

Moment TimeReader::on_calendar(Time wall_time, std::optional<Time> offset) const {
    if (!offset) offset = offset_;
    return {wall_time - offset.value_or(0), {offset ? TimeForm::zoned : TimeForm::local, offset.value_or(0)}};
}

Moment TimeReader::read(const Decimal& number) const {
    if (order_ == Order::serial) {
        constexpr double kSerialOf1970 = 25569;
        const double days = number.approximate();
        if (days < 61 || days > 2'958'465) fail("{} is not a spreadsheet's day number", days);
        return on_calendar(std::llround((days - kSerialOf1970) * 86400) * 1000, std::nullopt);
    }
    return Moment::minutes(number);
}

Moment TimeReader::read(std::string_view text) const {
    if (const auto number = parse_decimal(trim(text))) return read(*number);
    auto date = parse_written_date(text);
    if (!date) fail("{} is not a time: write minutes, or a date such as 2026-03-01T09:00+01:00", quote(text));
    if (date->either_order && date->day != date->month) {
        const bool stated = order_ == Order::dmy || order_ == Order::mdy;
        if (!stated && !date->dotted && std::max(date->day, date->month) <= 12)
            fail("{} is ambiguous; say which comes first with --date-order dmy or mdy", quote(text));
        if (stated ? order_ == Order::mdy : date->month > 12) std::swap(date->day, date->month);
    }
    const std::chrono::year_month_day day{std::chrono::year(date->year), std::chrono::month(date->month),
                                          std::chrono::day(date->day)};
    if (!day.ok()) fail("{} is not a date: there is no day {} in month {}", quote(text), date->day, date->month);
    return on_calendar(std::chrono::sys_days(day).time_since_epoch().count() * kDay + date->clock, date->offset);
}

void require_same_kind(TimeForm::Kind found, TimeForm::Kind others, std::string_view text) {
    constexpr std::array kNames{"in minutes", "a date without an offset", "a date with an offset"};
    if (found == others) return;
    fail("{} is {}, but each other time is {}; {}", quote(text), kNames.at(found), kNames.at(others),
         found == TimeForm::minutes || others == TimeForm::minutes
             ? "if the numbers are a spreadsheet's days, say --date-order serial"
             : "--utc-offset gives one to the dates that have none");
}

Time checked_time(const Moment& moment, std::string_view flag, const DateOptions& dates,
                  std::optional<TimeForm::Kind> like) {
    const std::string text = moment.form.format(moment.time);
    try {
        require_same_kind(moment.form.kind, like.value_or(moment.form.kind), text);
    } catch (const InputError& error) {
        fail("{}: {}", flag, error.what());
    }
    const bool ordered = dates.date_order != DateOptions::Order::detect;
    if (moment.form.kind == TimeForm::minutes && (ordered || dates.utc_offset))
        fail("{}: {} is in minutes, and {} is for dates", flag, quote(text), ordered ? "--date-order" : "--utc-offset");
    return moment.time;
}

Time checked_duration(std::chrono::milliseconds duration, TimeForm::Kind kind) {
    if (kind == TimeForm::minutes && duration.count() % 3 != 0) {
        fail("--duration '{}s' is no exact decimal number of minutes, which the other times are",
             format_decimal(duration.count(), 3));
    }
    return duration.count();
}

std::string format_duration(Time duration) {
    return duration % 3 == 0 ? TimeForm{}.format(duration) : "PT" + format_decimal(duration, 3) + "S";
}

}  // namespace paretopath::plan

// Members of the types in the installed headers.
namespace paretopath {

// A minute is 3 * 20,000 ms. What was read as minutes is a multiple of 3 ms, and has five decimals at most.
std::string TimeForm::format(Time time) const {
    if (kind == minutes) return format_decimal(Int128{time} * 5 / 3, 5);
    const std::chrono::sys_time<std::chrono::milliseconds> wall{std::chrono::milliseconds(time + offset)};
    const auto midnight = std::chrono::floor<std::chrono::days>(wall);
    const std::chrono::year_month_day date(midnight);
    const Time clock = (wall - midnight).count();
    std::string text =
        fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}", int{date.year()}, unsigned{date.month()},
                    unsigned{date.day()}, clock / plan::kHour, clock / plan::kMinute % 60, clock / 1000 % 60);
    if (clock % 1000 != 0) text += fmt::format(".{:03}", clock % 1000);
    if (kind == local) return text;
    if (offset == 0) return text + "Z";
    return text + fmt::format("{}{:02}:{:02}", offset < 0 ? '-' : '+', std::abs(offset) / plan::kHour,
                              std::abs(offset) / plan::kMinute % 60);
}

Moment Moment::minutes(const Decimal& count) {
    const auto time = plan::in_milliseconds(count, plan::kMinute);
    if (!time) fail("{} minutes is too large, or finer than a millisecond", count.approximate());
    return {*time, {}};
}

}  // namespace paretopath
