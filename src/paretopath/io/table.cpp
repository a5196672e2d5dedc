#include "paretopath/io/table.h"

#include <algorithm>
#include <array>

#include "paretopath/base/text.h"
#include "paretopath/io/limits.h"

namespace paretopath::io {
namespace {

// Commas come late: they also serve as decimal marks.
constexpr std::string_view kDelimiters = "\t;|, ";
constexpr std::size_t kHeaderSearchRows = 100;
constexpr std::size_t kHeaderSearchBytes = 1 << 20;

std::optional<char> declared_delimiter(const Source& source) {
    const std::string_view start = source.text.substr(source.text.starts_with('"') ? 1 : 0);
    if (start.size() > 4 && same_word(start.substr(0, 4), "sep=") && start[4] != '\n') return start[4];
    return std::nullopt;
}

}  // namespace

void Rows::skip_padding() {
    while (!rest_.empty() && is_blank(rest_.front()) && rest_.front() != '\n' &&
           (rest_.front() != delimiter_ || delimiter_ == ' ')) {
        rest_.remove_prefix(1);
    }
}

bool Rows::take_quoted() {
    bool doubled = false;
    std::size_t close = rest_.find('"', 1);
    for (; close != std::string_view::npos && rest_.substr(close).starts_with("\"\"");
         close = rest_.find('"', close + 2))
        doubled = true;
    if (close == std::string_view::npos && !tolerant_)
        fail("a quote opens here and never closes; is the file cut off?");
    if (close == std::string_view::npos) return false;

    const std::string_view start = rest_;
    std::string_view cell = rest_.substr(1, close - 1);
    rest_.remove_prefix(close + 1);
    skip_padding();
    if (delimiter_ != ' ' && !rest_.empty() && rest_.front() != delimiter_ && rest_.front() != '\n') {
        if (contains(cell, "\n") && !tolerant_) fail("a quote opens here and closes in the middle of a later cell");
        rest_ = start;  // as in: "Old" Town
        return false;
    }
    next_line_ += static_cast<std::size_t>(std::ranges::count(cell, '\n'));
    if (doubled) {
        std::string& plain = *unescaped_.emplace_back(std::make_shared<std::string>());
        for (std::size_t i = 0; i < cell.size(); i += cell[i] == '"' ? 2 : 1) plain += cell[i];
        cell = plain;
    }
    cells_.push_back(without_formula_guard(trim(cell)));
    return true;
}

std::size_t Rows::split_row(bool may_be_comment) {
    cells_.clear();
    unescaped_.clear();
    line_ = next_line_++;
    skip_padding();
    from_row_ = rest_;
    comment_ = may_be_comment && (rest_.starts_with('#') || rest_.starts_with('%'));
    while (true) {
        skip_padding();
        if (comment_ || !rest_.starts_with('"') || !take_quoted()) {
            const char* at = rest_.data();
            const char* const end = at + rest_.size();
            if (delimiter_ == ' ') {
                while (at != end && !is_blank(*at)) ++at;
            } else {
                while (at != end && *at != delimiter_ && *at != '\n') ++at;
            }
            const std::string_view cell = trim({rest_.data(), at});
            if (cells_.size() <= kMaxColumns || (!cell.empty() && !comment_))
                cells_.push_back(without_formula_guard(cell));
            rest_ = {at, end};
        }
        if (cells_.size() > 16 * kMaxColumns) fail("more than {} cells in a row", 16 * kMaxColumns);
        if (rest_.empty()) break;
        const bool last = rest_.front() == '\n';
        if (last || delimiter_ != ' ') rest_.remove_prefix(1);
        if (last) break;
    }
    const std::size_t width = cells_.size();
    while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
    return delimiter_ == ' ' ? cells_.size() : width;
}

bool Rows::take_comment_as_data(std::size_t width) {
    if (cells_[0].size() == 1 || is_blank(cells_[0][1])) return false;
    Rows data = *this;
    data.rest_ = from_row_;
    data.next_line_ = line_;
    data.tolerant_ = true;  // a comment may have stray quotes
    if (data.split_row(false) < width || data.cells_.size() < std::min<std::size_t>(width, 2)) return false;
    data.tolerant_ = tolerant_;
    *this = std::move(data);
    return true;
}

bool Rows::next() {
    while (!rest_.empty()) {
        split_row(true);
        if (!cells_.empty()) return true;
    }
    return false;
}

bool Rows::next_content() {
    while (next()) {
        if (!comment_) return true;
    }
    return false;
}

std::optional<Table> Table::find(const Source& source, const std::function<bool(Cells)>& is_header) {
    const auto declared = declared_delimiter(source);
    for (const char delimiter : declared ? std::string(1, *declared) : std::string(kDelimiters)) {
        Source start = source;
        start.text = source.text.substr(0, kHeaderSearchBytes);
        Rows probe(start, delimiter);
        probe.tolerate_quotes(true);
        std::size_t line = 0;
        try {
            for (std::size_t i = 0; line == 0 && i < kHeaderSearchRows && probe.next_content(); ++i) {
                if (is_header(probe.cells())) line = probe.line();
            }
        } catch (const InputError&) {
            continue;  // not this delimiter
        }
        if (line == 0) continue;
        Rows rows(source, delimiter);
        rows.tolerate_quotes(true);
        while (rows.next() && rows.line() < line) {
        }
        rows.tolerate_quotes(false);
        std::vector<std::string> header(rows.cells().begin(), rows.cells().end());
        return Table(std::move(rows), std::move(header));
    }
    return std::nullopt;
}

bool Table::next() {
    while (rows_.next()) {
        if (rows_.comment() && !rows_.take_comment_as_data(header_.size())) continue;
        const Cells cells = rows_.cells();
        if (std::ranges::equal(cells, header_)) continue;
        if (cells.size() > header_.size()) {
            rows_.fail("{} cells under a header of {}; a cell that holds the delimiter needs quotes", cells.size(),
                       header_.size());
        }
        return true;
    }
    return false;
}

std::optional<std::size_t> find_cell(Cells cells, std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) {
        auto found = std::ranges::find_if(cells, [&](std::string_view cell) { return same_word(cell, name); });
        if (const auto exact = std::find(found, cells.end(), name); exact != cells.end()) found = exact;
        if (found == cells.end())
            found = std::ranges::find_if(cells, [&](auto cell) { return same_word(without_unit(cell), name); });
        if (found != cells.end()) return static_cast<std::size_t>(found - cells.begin());
    }
    return std::nullopt;
}

std::optional<std::pair<std::size_t, std::size_t>> find_ends(Cells header, std::string_view source,
                                                             std::string_view target) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 14> kPairs{{
        {"source", "target"},
        {"from", "to"},
        {"src", "dst"},
        {"u", "v"},
        {"source", "destination"},
        {"source", "targets"},
        {"src", "dest"},
        {"tail", "head"},
        {"node1", "node2"},
        {"fromnodeid", "tonodeid"},
        {"from_node_id", "to_node_id"},
        {"from node id", "to node id"},
        {"from_node", "to_node"},
        {"init_node", "term_node"},
    }};
    for (const auto& [from, to] : kPairs) {
        const auto tail = find_cell(header, {source.empty() ? from : source});
        const auto head = tail ? find_cell(header, {target.empty() ? to : target}) : std::nullopt;
        if (tail && head && *tail != *head) return std::pair(*tail, *head);
    }
    return std::nullopt;
}

char guess_delimiter(const Source& source) {
    if (const auto declared = declared_delimiter(source)) return *declared;
    Lines lines(source);
    lines.next_content("#%");
    // A Python dictionary of attributes may follow the two ends.
    const std::string_view row = lines.text().substr(0, std::min(lines.text().find('{'), kLineSampleBytes));
    for (const char delimiter : std::string_view("|;")) {
        if (row.find(delimiter) != std::string_view::npos) return delimiter;
    }
    const std::size_t blank_pieces = split(row, " \t").size();
    if (contains(row, "\t")) return split(row, "\t").size() == blank_pieces || !is_digit(row.front()) ? '\t' : ' ';
    return contains(row, ",") && split(row, ",").size() >= blank_pieces ? ',' : ' ';
}

}  // namespace paretopath::io
