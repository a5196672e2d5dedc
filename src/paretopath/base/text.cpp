#include "paretopath/base/text.h"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace paretopath::inline base {
namespace {

constexpr std::array<std::string_view, 5> kWideBlanks{"\u00A0", "\u200B", "\u202F", "\u3000", "\uFEFF"};

char lower_letter(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

// One character of a text. A byte that is not valid UTF-8 counts as a character of its own, with a negative code.
struct Character {
    std::int32_t code;
    std::string_view bytes;

    bool is_ascii() const { return code >= 0 && code < 0x80; }
    bool is_control() const { return (code < ' ' || code > '~') && utf8proc_category(code) == UTF8PROC_CATEGORY_CC; }
};

// Removes the first character from `rest`, which must not be empty, and returns it.
Character take_character(std::string_view& rest) {
    const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(rest.data());
    std::int32_t code = bytes[0];
    const auto length = code < 0x80 ? 1 : utf8proc_iterate(bytes, std::ssize(rest), &code);
    const Character first{code, rest.substr(0, length > 0 ? static_cast<std::size_t>(length) : 1)};
    rest.remove_prefix(first.bytes.size());
    return first;
}

// The characters of a word without its leading dashes, in lower case. Going through upper case first unites the
// letters that have two small forms, such as the Greek sigma.
std::u32string letters_of(std::string_view word) {
    word.remove_prefix(std::min(word.find_first_not_of('-'), word.size()));
    std::u32string letters;
    while (!word.empty()) {
        const Character c = take_character(word);
        letters +=
            static_cast<char32_t>(c.is_ascii() ? lower_letter(c.bytes[0]) : utf8proc_tolower(utf8proc_toupper(c.code)));
    }
    return letters;
}

// The fewest edits that turn a into b, where an edit adds, drops or replaces a letter, or swaps two neighbours.
std::size_t edit_distance(std::u32string_view a, std::u32string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    std::vector<std::size_t> above = row;
    std::vector<std::size_t> two_above = row;
    for (std::size_t i = 1; i <= a.size(); ++i) {
        two_above.swap(above);
        above.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1), above[j] + 1, row[j - 1] + 1});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = std::min(row[j], two_above[j - 2] + 1);
        }
    }
    return row.back();
}

// Large answers are nearly all such text, which needs no decoding.
bool is_visible_ascii(std::string_view text) {
    return std::ranges::all_of(text, [](char byte) { return byte >= ' ' && byte <= '~'; });
}

}  // namespace

std::string_view trim_slowly(std::string_view text) {
    while (true) {
        while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
        while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
        if (text.empty() || ((text.front() | text.back()) & 0x80) == 0) return text;
        const std::size_t before = text.size();
        for (const std::string_view blank : kWideBlanks) {
            if (text.starts_with(blank)) text.remove_prefix(blank.size());
            if (text.ends_with(blank)) text.remove_suffix(blank.size());
        }
        if (text.size() == before) return text;
    }
}

std::string lower(std::string_view text) {
    std::string result(text);
    std::ranges::transform(result, result.begin(), lower_letter);
    return result;
}

bool same_letters(std::string_view a, std::string_view b) {
    return std::ranges::equal(a, b, {}, lower_letter, lower_letter);
}

std::string without_full_width(std::string_view text) {
    std::string narrow;
    while (!text.empty()) {
        // U+FF01 to U+FF5E are in the order of '!' to '~'. Normalising to NFKC would change other characters too, and
        // so make a number of "2²".
        const Character c = take_character(text);
        if (c.code >= 0xFF01 && c.code <= 0xFF5E)
            narrow += static_cast<char>(c.code - 0xFF01 + '!');
        else
            narrow += c.bytes;
    }
    return narrow;
}

void append_utf8(std::string& out, std::uint32_t code) {
    std::array<utf8proc_uint8_t, 4> bytes{};
    out.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(static_cast<std::int32_t>(code), bytes.data()));
}

std::string_view without_zero_decimals(std::string_view name, std::string_view marks) {
    const std::size_t point = name.find_last_not_of('0');
    const bool padded =
        name.ends_with('0') && point != std::string_view::npos && contains(marks, name.substr(point, 1));
    return padded && parse_count(name.substr(0, point)) ? name.substr(0, point) : name;
}

std::vector<std::string> split(std::string_view text, std::string_view separators) {
    std::vector<std::string> pieces;
    for (std::size_t begin = 0; begin < text.size();) {
        const std::size_t end = std::min(text.find_first_of(separators, begin), text.size());
        if (const auto piece = trim(text.substr(begin, end - begin)); !piece.empty()) pieces.emplace_back(piece);
        begin = end + 1;
    }
    return pieces;
}

std::string join(std::span<const std::string> pieces, std::string_view separator) {
    std::string result;
    for (std::size_t i = 0; i < pieces.size(); ++i) result.append(i == 0 ? "" : separator).append(pieces[i]);
    return result;
}

std::string printable(std::string_view text) {
    if (is_visible_ascii(text)) return std::string(text);
    std::string result;
    while (!text.empty()) {
        // The last byte of a control character is also its code.
        const Character c = take_character(text);
        if (c.code < 0 || c.is_control())
            result += fmt::format("\\x{:02x}", static_cast<unsigned char>(c.bytes.back()));
        else
            result += c.bytes;
    }
    return result;
}

std::string quote(std::string_view text) {
    constexpr std::size_t kMostBytes = 60;
    std::size_t shown = 0;
    for (std::string_view rest = text; !rest.empty();) {
        const std::size_t length = take_character(rest).bytes.size();
        if (shown + length > kMostBytes) break;
        shown += length;
    }
    return fmt::format("'{}{}'", printable(text.substr(0, shown)), shown < text.size() ? "..." : "");
}

std::size_t display_width(std::string_view text) {
    if (is_visible_ascii(text)) return text.size();
    std::size_t width = 0;
    while (!text.empty()) {
        const Character c = take_character(text);
        width += c.code < 0x80 ? 1 : static_cast<std::size_t>(utf8proc_charwidth(c.code));
    }
    return width;
}

void append_json_string(std::string& out, std::string_view text) {
    out += '"';
    while (!text.empty()) {
        // Large answers are nearly all visible ASCII, which needs no decoding.
        const auto is_plain = [](char byte) { return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\'; };
        const auto plain = static_cast<std::size_t>(std::ranges::find_if_not(text, is_plain) - text.begin());
        if (plain > 0) {
            out += text.substr(0, plain);
            text.remove_prefix(plain);
        } else if (text.front() == '"' || text.front() == '\\') {
            out += {'\\', text.front()};
            text.remove_prefix(1);
        } else {
            const Character c = take_character(text);
            out += c.is_control() ? fmt::format("\\u{:04x}", c.code) : std::string(c.bytes);
        }
    }
    out += '"';
}

std::string json_list(std::span<const std::string> texts) {
    std::string json = "[";
    for (const std::string& text : texts) {
        if (json.size() > 1) json += ", ";
        append_json_string(json, text);
    }
    return json + ']';
}

void append_csv_text(std::string& out, std::string_view text) {
    const bool like_a_comment = text.starts_with('#') || text.starts_with('%');
    static constexpr auto kNeedsQuotes = [] {
        std::array<bool, 256> by_byte{};
        for (const char c : std::string_view(",;|\"\t\r\n")) by_byte[static_cast<unsigned char>(c)] = true;
        return by_byte;
    }();
    const auto needs_quotes = [](char c) { return kNeedsQuotes[static_cast<unsigned char>(c)]; };
    const bool quoted = like_a_comment || std::ranges::any_of(text, needs_quotes);
    if (quoted) out += '"';
    if (starts_like_formula(text)) out += '\'';
    if (!quoted) {
        out += text;
        return;
    }
    for (const char c : text) out.append(c == '"' ? 2 : 1, c);
    out += '"';
}

bool starts_like_formula(std::string_view text) {
    const std::size_t first = text.find_first_not_of('\'');
    return first != std::string_view::npos && contains("=+-@\t\r", text.substr(first, 1));
}

Suggestions::Suggestions(std::string_view typed) : typed_(letters_of(typed)) {}

void Suggestions::consider(std::string_view name) {
    if (name.empty() || typed_.size() > 200) return;
    const std::u32string known = letters_of(name);
    // One slip from three letters on, two from six and three from twelve; more would make another word of it.
    const std::size_t tolerated = typed_.size() < 3 ? 0 : typed_.size() < 6 ? 1 : typed_.size() < 12 ? 2 : 3;
    const bool begins_so = typed_.size() > 2 && known.starts_with(typed_);
    if (!begins_so && known.size() > typed_.size() + tolerated) return;
    const std::size_t distance = begins_so ? 1 : edit_distance(typed_, known);
    if (distance > tolerated) return;
    std::pair entry{distance, quote(name)};
    if (std::ranges::find(best_, entry) != best_.end()) return;
    best_.insert(std::ranges::upper_bound(best_, entry), std::move(entry));
    while (best_.size() > 3 || best_.back().first > best_.front().first + 1) best_.pop_back();
}

std::string Suggestions::hint() const {
    std::vector<std::string> names;
    for (const auto& entry : best_) names.push_back(entry.second);
    return names.empty() ? "" : fmt::format("; did you mean {}?", join(names, " or "));
}

std::string did_you_mean(std::string_view typed, std::span<const std::string> names) {
    Suggestions suggestions(typed);
    for (const std::string& name : names) suggestions.consider(name);
    return suggestions.hint();
}

}  // namespace paretopath::inline base
