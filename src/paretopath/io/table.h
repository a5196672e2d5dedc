// Delimited text as spreadsheets and people write it. Links, queries, risks and services are all read through this.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "paretopath/io/source.h"

namespace paretopath::io {

using Cells = std::span<const std::string_view>;

// Splits rows into trimmed cells. A blank as delimiter stands for any run of blanks.
class Rows {
public:
    Rows(const Source& source, char delimiter) : file_(source.name), rest_(source.text), delimiter_(delimiter) {}

    // Moves to the next row that has a non-empty cell. Trailing empty cells are dropped.
    bool next();
    // The same, skipping comments too.
    bool next_content();
    // Splits a comment again as data, if it looks like "#1,A,B,": its mark is followed by no blank, and it has `width`
    // cells. Empty ones at the end count, but not behind a single one, since spreadsheets fill up comments too.
    bool take_comment_as_data(std::size_t width);

    Cells cells() const { return cells_; }
    std::string_view cell(std::size_t i) const { return i < cells_.size() ? cells_[i] : ""; }
    bool comment() const { return comment_; }  // the row starts with an unquoted # or %
    std::size_t line() const { return line_; }
    char delimiter() const { return delimiter_; }
    // While looking for a header, text above it may have stray quotes.
    void tolerate_quotes(bool tolerant) { tolerant_ = tolerant; }

    template <class... Args>
    [[noreturn]] void fail(fmt::format_string<Args...> message, Args&&... args) const {
        fail_at(file_, line_, message, std::forward<Args>(args)...);
    }

private:
    std::size_t split_row(bool may_be_comment);  // returns the number of cells, with the empty ones at its end
    bool take_quoted();
    void skip_padding();

    std::string_view file_, rest_, from_row_;
    char delimiter_;
    bool comment_ = false, tolerant_ = false;
    std::size_t line_ = 0, next_line_ = 1;
    std::vector<std::string_view> cells_;
    std::vector<std::shared_ptr<std::string>> unescaped_;
};

// Rows under a header.
class Table {
public:
    // Looks in the first rows, with each delimiter, for one that `is_header` accepts.
    static std::optional<Table> find(const Source& source, const std::function<bool(Cells)>& is_header);

    const std::vector<std::string>& header() const { return header_; }
    // Skips comments and repeats of the header; refuses a row with more cells than the header.
    bool next();
    const Rows& row() const { return rows_; }

private:
    Table(Rows rows, std::vector<std::string> header) : rows_(std::move(rows)), header_(std::move(header)) {}

    Rows rows_;
    std::vector<std::string> header_;
};

// The first cell that is one of `names`, in any letter case; the same case wins.
std::optional<std::size_t> find_cell(Cells cells, std::initializer_list<std::string_view> names);

// The positions of the source and target columns in a header. Where a name is empty, the usual ones count.
std::optional<std::pair<std::size_t, std::size_t>> find_ends(Cells header, std::string_view source = "",
                                                             std::string_view target = "");

// For a file without a header: the delimiter that splits its first row.
char guess_delimiter(const Source& source);

}  // namespace paretopath::io
