#include "paretopath/plan/written_date.h"

#include <algorithm>

#include "paretopath/base/text.h"

namespace paretopath::plan {
namespace {

constexpr std::string_view kDigits = "0123456789";
constexpr std::string_view kLetters = "abcdefghijklmnopqrstuvwxyz";

// Removes up to `most` of the allowed characters from the start of `rest`, and returns them.
std::string_view take_any(std::string_view& rest, std::string_view allowed, std::size_t most = 16) {
    const std::string_view taken = rest.substr(0, std::min(rest.find_first_not_of(allowed), most));
    rest.remove_prefix(taken.size());
    return taken;
}

bool take_prefix(std::string_view& rest, std::string_view prefix) {
    const bool there = rest.starts_with(prefix);
    rest.remove_prefix(there ? prefix.size() : 0);
    return there;
}

unsigned small_number(std::string_view digits) { return static_cast<unsigned>(parse_count(digits).value_or(0)); }

// The number of the month whose English name begins with this word of three letters or more, or else 0.
unsigned month_named(std::string_view word) {
    constexpr std::array<std::string_view, 12> kMonths{"january",   "february", "march",    "april",
                                                       "may",       "june",     "july",     "august",
                                                       "september", "october",  "november", "december"};
    const auto* month = std::ranges::find_if(kMonths, [&](std::string_view name) { return name.starts_with(word); });
    return word.size() < 3 || month == kMonths.end() ? 0 : static_cast<unsigned>(month - kMonths.begin()) + 1;
}

bool take_day(std::string_view& rest, WrittenDate& date) {
    std::array<std::string_view, 3> parts;
    std::string_view separator;
    if (rest.find_first_not_of(kDigits) == 8) {  // ISO 8601's basic format
        parts = {take_any(rest, kDigits, 4), take_any(rest, kDigits, 2), take_any(rest, kDigits, 2)};
    } else {
        for (std::size_t i = 0; i < 3; ++i) {
            if (i > 0) separator = take_any(rest, "-/., ", 2);
            parts.at(i) = take_any(rest, !rest.empty() && is_digit(rest[0]) ? kDigits : kLetters);
            if (parts.at(i).empty()) return false;
        }
    }
    const bool year_first = parts[0].size() == 4 && is_digit(parts[0][0]);
    if (year_first) std::swap(parts[0], parts[2]);
    if (month_named(parts[0]) != 0) std::swap(parts[0], parts[1]);
    const auto [day, month, year] = parts;
    const bool named = month_named(month) != 0;
    date.either_order = !year_first && !named;
    date.dotted = separator.starts_with('.');
    // 26-03-01 might start with its year.
    const bool short_year = year.size() == 2 && (named || separator != "-");
    if (day.size() > 2 || (!named && month.size() > 2) || !(year.size() == 4 || short_year)) return false;
    date.day = small_number(day);
    date.month = named ? month_named(month) : small_number(month);
    date.year = static_cast<int>(small_number(year)) + (short_year ? 2000 : 0);
    return is_digit(year[0]);
}

bool take_clock(std::string_view& rest, WrittenDate& date) {
    take_any(rest, "t, ", 2);
    Time hour = small_number(take_any(rest, kDigits, 2));
    std::array<Time, 2> sixtieths{};
    for (Time& part : sixtieths) {
        const bool due = take_prefix(rest, ":");
        const std::string_view digits = take_any(rest, kDigits, 2);
        part = small_number(digits);
        if (part > 59 || (digits.size() != 2 && (due || !digits.empty()))) return false;
        if (digits.empty()) break;
        if (&part != &sixtieths[1] || take_any(rest, ".,", 1).empty()) continue;
        const std::string_view fraction = take_any(rest, kDigits, 3);
        date.clock = small_number(fraction) * power_of_ten(3 - static_cast<int>(fraction.size()));
        take_any(rest, "0");
    }
    take_any(rest, " ");
    if (const bool afternoon = take_prefix(rest, "pm"); afternoon || take_prefix(rest, "am")) {
        if (hour < 1 || hour > 12) return false;
        hour = hour % 12 + (afternoon ? 12 : 0);
    }
    date.clock += ((hour * 60 + sixtieths[0]) * 60 + sixtieths[1]) * 1000;
    return date.clock <= 24 * 60 * kMinute;
}

}  // namespace

std::optional<Time> parse_utc_offset(std::string_view text) {
    const std::string lowered = lower(trim(text));
    std::string_view rest = lowered;
    if ((take_prefix(rest, "z") || take_prefix(rest, "utc") || take_prefix(rest, "gmt")) && rest.empty()) return 0;
    const bool west = take_prefix(rest, "-") || take_prefix(rest, "\u2212");
    if (!west && !take_prefix(rest, "+")) return std::nullopt;
    const std::string_view hours = take_any(rest, kDigits, 2);
    const bool due = take_prefix(rest, ":");
    const std::string_view minutes = take_any(rest, kDigits, 2);
    if (!rest.empty() || hours.empty() || (minutes.size() != 2 && (due || !minutes.empty())) ||
        small_number(hours) > 23 || small_number(minutes) > 59) {
        return std::nullopt;
    }
    return (small_number(hours) * 60 + small_number(minutes)) * (west ? -kMinute : kMinute);
}

std::optional<WrittenDate> parse_written_date(std::string_view text) {
    std::string plain = lower(trim(text));
    for (const std::string_view blank : {"\u00A0", "\u202F"}) {
        for (std::size_t at = plain.find(blank); at != std::string::npos; at = plain.find(blank))
            plain.erase(at, blank.size() - 1)[at] = ' ';
    }
    std::string_view rest = plain;
    WrittenDate date;
    if (!take_day(rest, date) || (!rest.empty() && is_digit(rest[0])) || !take_clock(rest, date)) return std::nullopt;
    if (rest.empty()) return date;
    date.offset = parse_utc_offset(rest);
    return date.offset ? std::optional(date) : std::nullopt;
}

}  // namespace paretopath::plan
