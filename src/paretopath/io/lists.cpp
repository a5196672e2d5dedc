#include "paretopath/io/lists.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "paretopath/base/text.h"

namespace paretopath::io {
namespace {

constexpr std::string_view kOpeners = "[{(";
constexpr std::string_view kClosers = "]})";

bool is_quote(char c) { return c == '\'' || c == '"'; }
bool is_among(char c, std::string_view set) { return std::ranges::find(set, c) != set.end(); }
bool is_quoted(std::string_view text) { return text.size() > 1 && is_quote(text[0]) && text.back() == text[0]; }

std::string without_escapes(std::string_view text) {
    std::string plain;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] != '\\' || i + 1 == text.size()) {
            plain += text[i];
            continue;
        }
        const char escape = text[++i];
        const std::string_view digits = text.substr(i + 1, 4);
        std::uint32_t code = 0;
        const char* end = std::from_chars(digits.data(), digits.data() + digits.size(), code, 16).ptr;
        if (escape == 'u' && end - digits.data() == 4 && (code < 0xD800 || code >= 0xE000)) {
            append_utf8(plain, code);
            i += 4;
        } else {
            plain += escape == 'n' ? '\n' : escape == 't' ? '\t' : escape;
        }
    }
    return plain;
}

// What stands between the brackets of a list.
std::optional<std::string_view> inside_list(std::string_view cell) {
    if (is_quoted(cell)) return cell;  // 'a', 'b'
    if (cell.starts_with("c(") && cell.ends_with(')')) cell.remove_prefix(1);
    for (const std::string_view maker : {"set(", "frozenset(", "array(", "character("}) {
        if (!cell.starts_with(maker) || !cell.ends_with(')')) continue;
        cell = cell.substr(maker.size(), cell.size() - maker.size() - 1);
        cell = cell.substr(0, cell.rfind(", dtype="));
        if (cell.empty() || cell == "0") return "";
    }
    const std::size_t kind = cell.size() < 2 ? std::string_view::npos : kOpeners.find(cell[0]);
    if (kind == std::string_view::npos || cell.back() != kClosers[kind]) return std::nullopt;
    return cell.substr(1, cell.size() - 2);
}

}  // namespace

bool means_nothing(std::string_view cell) {
    constexpr std::array<std::string_view, 8> kWords{"-", "n/a", "#n/a", "null", "none", "nan", "<na>", "(null)"};
    return cell.empty() || cell == "\\N" || cell == "NA" ||
           std::ranges::any_of(kWords, [&](std::string_view word) { return same_word(cell, word); });
}

std::optional<std::vector<std::string_view>> outer_pieces(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> pieces;
    std::size_t depth = 0;
    std::size_t begin = 0;
    char open_quote = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char c = text[i];
        if (open_quote != 0) {
            if (c == open_quote) open_quote = 0;
            if (c == '\\') ++i;
        } else if (is_quote(c)) {
            if (i == 0 || is_among(text[i - 1], " \t\n,;|:=[{(")) open_quote = c;  // not that of O'Hare
        } else if (is_among(c, kOpeners)) {
            ++depth;
        } else if (is_among(c, kClosers)) {
            if (depth-- == 0) return std::nullopt;
        } else if (depth == 0 && is_among(c, separators)) {
            pieces.push_back(trim(text.substr(begin, i - begin)));
            begin = i + 1;
        }
    }
    if (depth != 0 || open_quote != 0) return std::nullopt;
    pieces.push_back(trim(text.substr(begin)));
    return pieces;
}

std::string literal_value(std::string_view literal) {
    const bool wrapped = literal.starts_with("np.") || literal.starts_with("numpy.") || literal.starts_with("Decimal(");
    if (const std::size_t open = literal.find('('); wrapped && open != std::string_view::npos && literal.ends_with(')'))
        literal = literal.substr(open + 1, literal.size() - open - 2);
    if (literal.starts_with('u') && is_quoted(literal.substr(1))) literal.remove_prefix(1);
    if (is_quoted(literal)) return without_escapes(trim(literal.substr(1, literal.size() - 2)));
    return std::string(means_nothing(literal) ? "" : literal);
}

std::optional<std::vector<std::string>> list_items(std::string_view cell, std::string_view separators) {
    const auto inside = inside_list(cell);
    if (!inside) return std::nullopt;
    auto pieces = outer_pieces(*inside, ",");
    if (pieces && pieces->size() == 1)  // NumPy puts only blanks between quoted items
        pieces = outer_pieces(*inside, is_quoted(pieces->front()) ? " \n" : separators);
    if (!pieces) return std::nullopt;
    std::vector<std::string> items;
    for (const std::string_view piece : *pieces) {
        if (std::string item = literal_value(piece); !item.empty()) items.push_back(std::move(item));
    }
    return items;
}

std::vector<std::string> names_in(std::string_view cell, std::string_view separators) {
    if (auto items = list_items(cell, separators)) return std::move(*items);
    return split(cell, separators);
}

bool is_broken_list(std::string_view cell) {
    const bool opens_list =
        cell.size() > 1 && is_among(cell[0], kOpeners) && (is_quote(cell[1]) || contains(cell, ","));
    return cell == kNestedList || (opens_list && !outer_pieces(cell, ""));
}

std::string list_cell(std::span<const std::string> items) {
    if (items.empty()) return "";
    if (items.size() == 1 && !means_nothing(items[0]) && items[0].find_first_of(" \t\n;|,[{(\"'") == std::string::npos)
        return items[0];
    std::string cell = "[";
    for (const std::string& item : items) append_json_string(cell += cell.size() > 1 ? ", " : "", item);
    return cell + "]";
}

}  // namespace paretopath::io
