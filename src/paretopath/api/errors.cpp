#include "paretopath/errors.h"

#include <cctype>

namespace paretopath {
namespace {

char char_at(std::string_view text, std::size_t at) { return at < text.size() ? text[at] : ' '; }
bool is_small_letter(char c) { return c >= 'a' && c <= 'z'; }

// Bytes beyond ASCII count as letters.
bool continues_word(char c) {
    const auto byte = static_cast<unsigned char>(c);
    return std::isalnum(byte) != 0 || c == '_' || byte >= 128;
}

// Returns the name of the option that `text` begins with, such as "max-ties" or "k", or an empty text.
std::string_view leading_option(std::string_view text) {
    if (text.starts_with("-k") && !continues_word(char_at(text, 2))) return "k";
    if (!text.starts_with("--") || !is_small_letter(char_at(text, 2))) return {};
    std::size_t end = 2;
    while (is_small_letter(char_at(text, end)) ||
           (char_at(text, end) == '-' && is_small_letter(char_at(text, end + 1))))
        ++end;
    return text.substr(2, end - 2);
}

}  // namespace

std::string respell_options(std::string_view text, const std::function<std::string(std::string_view)>& spell) {
    std::string result;
    for (std::size_t at = 0; at < text.size();) {
        const char before = at == 0 ? ' ' : text[at - 1];
        const std::string_view option = continues_word(before) || before == '-' ? "" : leading_option(text.substr(at));
        std::size_t length = 1;
        if (!option.empty()) {
            length = option.size() + (text[at + 1] == '-' ? 2 : 1);
        } else if (text[at] == '\'' && !continues_word(before)) {
            const std::size_t closing = text.find('\'', at + 1);
            if (closing != std::string_view::npos) length = closing + 1 - at;
        }
        result += option.empty() ? std::string(text.substr(at, length)) : spell(option);
        at += length;
    }
    return result;
}

std::string InputError::option() const {
    std::string first;
    respell_options(what(), [&](std::string_view name) {
        if (first.empty()) first = name;
        return std::string();
    });
    return first;
}

}  // namespace paretopath
