#include "paretopath/base/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace paretopath::inline base {
namespace {

constexpr std::array<std::string_view, 5> kWideBlanks{"\u00A0", "\u200B", "\u202F", "\u3000", "\uFEFF"};

char lower_letter(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
bool is_continuation(char c) { return (static_cast<unsigned char>(c) & 0xC0) == 0x80; }

// The length of the C0 or C1 control character at text[i], or 0.
std::size_t control_length(std::string_view text, std::size_t i) {
    const auto c = static_cast<unsigned char>(text[i]);
    if (c < 0x20 || c == 0x7F) return 1;
    return c == 0xC2 && i + 1 < text.size() && static_cast<unsigned char>(text[i + 1]) < 0xA0 ? 2 : 0;
}

// A number for each letter, however many bytes it takes.
std::u32string letters_of(std::string_view text) {
    std::u32string letters;
    for (const char c : text) {
        const auto byte = static_cast<unsigned char>(lower_letter(c));
        if ((byte & 0xC0) != 0x80 || letters.empty()) letters.push_back(0);
        letters.back() = letters.back() << 8 | byte;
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

std::string_view without_dashes(std::string_view word) {
    return word.substr(std::min(word.find_first_not_of('-'), word.size()));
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
    for (std::size_t i = 0; i < text.size(); ++i) {
        // U+FF01 to U+FF5E are in the order of '!' to '~'.
        const bool in_block = text[i] == '\xEF' && i + 2 < text.size() && (text[i + 1] & 0xFE) == 0xBC;
        const int offset = in_block ? (text[i + 1] & 1) << 6 | (text[i + 2] & 0x3F) : 0;
        const bool wide = offset >= 1 && offset <= 0x5E;
        narrow += wide ? static_cast<char>(' ' + offset) : text[i];
        i += wide ? 2 : 0;
    }
    return narrow;
}

void append_utf8(std::string& out, std::uint32_t code) {
    const int tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    out += static_cast<char>(tail == 0 ? code : (0xFF80U >> tail) | code >> 6 * tail);
    for (int i = tail - 1; i >= 0; --i) out += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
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
    std::string result;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (const std::size_t length = control_length(text, i)) {
            i += length - 1;
            result += fmt::format("\\x{:02x}", static_cast<unsigned char>(text[i]));
        } else {
            result += text[i];
        }
    }
    return result;
}

std::string quote(std::string_view text) {
    std::size_t shown = std::min<std::size_t>(text.size(), 60);
    while (shown > 0 && shown < text.size() && is_continuation(text[shown])) --shown;
    return fmt::format("'{}{}'", printable(text.substr(0, shown)), shown < text.size() ? "..." : "");
}

std::size_t display_width(std::string_view text) {
    return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation));
}

void append_json_string(std::string& out, std::string_view text) {
    out += '"';
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (const std::size_t length = control_length(text, i)) {
            i += length - 1;
            out += fmt::format("\\u{:04x}", static_cast<unsigned char>(text[i]));
            continue;
        }
        if (text[i] == '"' || text[i] == '\\') out += '\\';
        out += text[i];
    }
    out += '"';
}

void append_csv_text(std::string& out, std::string_view text) {
    const bool like_a_comment = text.starts_with('#') || text.starts_with('%');
    const bool quoted = like_a_comment || text.find_first_of(",;|\"\t\r\n") != std::string_view::npos;
    if (quoted) out += '"';
    if (starts_like_formula(text)) out += '\'';
    for (const char c : text) out.append(c == '"' ? 2 : 1, c);
    if (quoted) out += '"';
}

bool starts_like_formula(std::string_view text) {
    const std::size_t first = text.find_first_not_of('\'');
    return first != std::string_view::npos && contains("=+-@\t\r", text.substr(first, 1));
}

void Suggestions::consider(std::string_view name) {
    if (name.empty() || typed_.size() > 200) return;
    const std::u32string typed = letters_of(without_dashes(typed_));
    const std::u32string known = letters_of(without_dashes(name));
    // One slip from three letters on, two from six and three from twelve; more would make another word of it.
    const std::size_t tolerated = typed.size() < 3 ? 0 : typed.size() < 6 ? 1 : typed.size() < 12 ? 2 : 3;
    const bool begins_so = typed.size() > 2 && known.starts_with(typed);
    if (!begins_so && known.size() > typed.size() + tolerated) return;
    const std::size_t distance = begins_so ? 1 : edit_distance(typed, known);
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
