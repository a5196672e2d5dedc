// Small text helpers. Text from files is UTF-8 by the time it gets here, but an argument may hold any bytes.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace paretopath::inline base {

inline bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' '; }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool contains(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

// Strips blanks, no-break spaces and zero-width marks from both ends.
std::string_view trim_slowly(std::string_view text);
// Like trim_slowly(), but quick for the usual cell, which has visible ASCII at both ends.
inline std::string_view trim(std::string_view text) {
    const auto visible = [](char c) { return static_cast<signed char>(c) > ' '; };
    return !text.empty() && visible(text.front()) && visible(text.back()) ? text : trim_slowly(text);
}
// Turns the ASCII capitals into small letters. Other letters keep their case, here and in same_word().
std::string lower(std::string_view text);
bool same_letters(std::string_view a, std::string_view b);
// Whether two texts are equal but for letter case. Readers ask this of every key, and mostly the lengths differ.
inline bool same_word(std::string_view a, std::string_view b) { return a.size() == b.size() && same_letters(a, b); }

// Replaces the full-width letters, digits and signs that East Asian keyboards type with those of ASCII.
std::string without_full_width(std::string_view text);
inline bool may_have_full_width(std::string_view text) { return text.find('\xEF') != std::string_view::npos; }
void append_utf8(std::string& out, std::uint32_t code);

// "Delay" for the header "Delay (ms)" or "Delay [ms]".
inline std::string_view without_unit(std::string_view header) {
    const bool has_unit = header.ends_with(')') || header.ends_with(']');
    return has_unit ? trim(header.substr(0, header.find_first_of("(["))) : header;
}

// Returns "7" for "7.0" or "7.00", and any other name as it is. `marks` are the decimal marks to accept. pandas writes
// whole numbers so, names among them, in a column where other cells are missing.
std::string_view without_zero_decimals(std::string_view name, std::string_view marks = ".");

// Removes the next blank-separated word from `rest` and returns it; empty at the end.
inline std::string_view take_word(std::string_view& rest) {
    const char* at = rest.data();
    const char* const end = at + rest.size();
    while (at != end && is_blank(*at)) ++at;
    const char* const begin = at;
    while (at != end && !is_blank(*at)) ++at;
    rest = {at, end};
    return {begin, at};
}

// Whether `word` is among the blank-separated `words`.
inline bool is_one_of(std::string_view word, std::string_view words) {
    while (!words.empty()) {
        if (take_word(words) == word) return true;
    }
    return false;
}

// The trimmed, non-empty pieces between any of the separators.
std::vector<std::string> split(std::string_view text, std::string_view separators);
std::string join(std::span<const std::string> pieces, std::string_view separator);

// Reads plain digits as a number of at most 63 bits. Nothing for any other text.
[[gnu::always_inline]] inline std::optional<std::uint64_t> parse_count(std::string_view text) {
    if (text.empty() || text.size() > 19) return std::nullopt;
    std::uint64_t value = 0;
    for (const char c : text) {
        if (!is_digit(c)) return std::nullopt;
        value = value * 10 + static_cast<std::uint64_t>(c - '0');
    }
    return value >> 63 ? std::nullopt : std::optional(value);
}

// Returns the text with escapes for its control characters and for bytes that are not UTF-8, so that a name cannot
// drive the terminal.
std::string printable(std::string_view text);
// Prepares a text for a message: in quotes, printable, and shortened if long.
std::string quote(std::string_view text);
// The columns that a printable() text takes in a terminal: two for a wide character, and none for a combining one.
std::size_t display_width(std::string_view text);

void append_json_string(std::string& out, std::string_view text);
// Returns the texts as a JSON list of strings.
std::string json_list(std::span<const std::string> texts);
inline void append_json_string(std::string& out, std::string_view before, std::string_view text) {
    out += before;
    append_json_string(out, text);
}
// Whether a spreadsheet would run the text as a formula, once any leading apostrophes are gone.
bool starts_like_formula(std::string_view text);
// Appends a CSV cell, quoted where needed. Text that a spreadsheet would run as a formula gets an apostrophe in front.
void append_csv_text(std::string& out, std::string_view text);
// Removes the apostrophe that append_csv_text() puts before a formula.
inline std::string_view without_formula_guard(std::string_view cell) {
    return cell.starts_with('\'') && starts_like_formula(cell) ? cell.substr(1) : cell;
}

// Collects the names closest to a mistyped one, whatever the case of their letters.
class Suggestions {
public:
    explicit Suggestions(std::string_view typed);
    void consider(std::string_view name);
    std::string hint() const;  // "; did you mean 'a' or 'b'?", or empty

private:
    std::u32string typed_;
    std::vector<std::pair<std::size_t, std::string>> best_;
};

// The hint of Suggestions, for a list of names.
std::string did_you_mean(std::string_view typed, std::span<const std::string> names);

}  // namespace paretopath::inline base
