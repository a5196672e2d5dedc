// The one place where bytes become text: gzip, encodings and line ends are dealt with here, for every kind of file.
#pragma once

#include <cstring>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "paretopath/base/array.h"
#include "paretopath/base/error.h"

namespace paretopath::io {

struct Source {
    std::string name;
    Array<char> bytes;
    std::string_view text;  // in `bytes`: UTF-8 without a byte-order mark, with \n for every line end
    std::vector<std::string> notes;
};

// The file's bytes, unpacked if they are gzip.
Array<char> read_unpacked(const std::filesystem::path& path);
// An empty `encoding` means: detect it.
Source decode(std::string name, Array<char> bytes, const std::string& encoding = "");
Source open_source(const std::filesystem::path& path, const std::string& encoding = "");
Source source_from_text(std::string name, std::string_view text);
std::string display_name(const std::filesystem::path& path);

class Lines {
public:
    explicit Lines(const Source& source) : file_(source.name), rest_(source.text) {}

    bool next() {
        if (rest_.empty()) return false;
        const std::size_t end = std::min(rest_.find('\n'), rest_.size());
        text_ = rest_.substr(0, end);
        rest_.remove_prefix(std::min(end + 1, rest_.size()));
        ++number_;
        return true;
    }
    // Skips blank lines and those that start with one of `comment_marks`, and trims the rest.
    bool next_content(std::string_view comment_marks);

    std::string_view text() const { return text_; }
    std::size_t number() const { return number_; }

    template <class... Args>
    [[noreturn]] void fail(fmt::format_string<Args...> message, Args&&... args) const {
        fail_at(file_, number_, message, std::forward<Args>(args)...);
    }

private:
    std::string_view file_, rest_, text_;
    std::size_t number_ = 0;
};

// Line numbers for byte offsets, cheap as long as successive offsets lie close together.
class LineCounter {
public:
    explicit LineCounter(std::string_view text) : text_(text) {}
    std::size_t at(std::size_t offset);

private:
    std::string_view text_;
    std::size_t offset_ = 0, line_ = 1;
};

}  // namespace paretopath::io
