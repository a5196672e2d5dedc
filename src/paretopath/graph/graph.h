// The link table as it was read: a multigraph with named nodes and named columns. Copies share their arrays.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "paretopath/base/array.h"
#include "paretopath/decimal.h"

namespace paretopath::inline graph {

using NodeId = std::uint32_t;
using LinkId = std::uint32_t;

inline constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();
inline constexpr std::size_t kMaxNodes = 2'000'000'000;
inline constexpr std::size_t kMaxLinks = 2'000'000'000;

// The ways in which a link may be used, as bits. Onward is from its tail to its head.
using Ways = std::uint8_t;
inline constexpr Ways kClosed = 0, kOnward = 1, kBack = 2, kBothWays = 3;

// The names, labels and coordinates of a graph's nodes.
struct Nodes {
    NodeId count = 0;
    Strings names;  // empty if the nodes are numbered from `first_number`
    std::uint64_t first_number = 0;
    Strings labels;            // empty if no node has one
    Array<double> x, y;        // empty if no node has a place; NaN for a node without
    bool geographic = false;   // x is longitude and y latitude
    Array<NodeId> no_through;  // those at which the file lets a path only start or end

    std::string name(NodeId node) const {
        return names.empty() ? std::to_string(first_number + node) : std::string(names[node]);
    }
    std::string_view label(NodeId node) const { return labels.empty() ? "" : labels[node]; }
    bool placed(NodeId node) const { return !x.empty() && x[node] == x[node] && y[node] == y[node]; }
};

// Numbers that each have a scale of their own: digits * 10^exponent.
struct Numbers {
    Array<std::int64_t> digits;
    Array<std::int16_t> exponents;

    bool empty() const { return digits.empty(); }
};

// One value for each link. Whether a column holds numbers or names depends on its use, so each cell has both a number
// (if it can be read as one) and its text. Neither is lost, and most columns need only `values` for that.
struct Column {
    static constexpr std::int64_t kNoNumber = std::numeric_limits<std::int64_t>::min();
    // The most decimals that a column can have: enough for the 17 digits of the smallest double.
    static constexpr int kFinest = 340;
    static constexpr int kNotAsked = -1;

    std::string name;
    int decimals = 0;
    Array<std::int64_t> values;  // times 10^decimals
    bool rounded = false;        // the file had more decimals than 64 bits hold
    Strings text;                // the cells as written, kept if any is text
    std::string gap_cause;       // why cells have no number, where the cells themselves do not tell
    std::string file;            // for messages, with `lines`
    Array<std::uint32_t> lines;
    std::string way_back;  // the column that takes this one's place from head to tail, if any does

    // The numbers as they were read, if `values` are rounded. Binary graphs before version 3 lack them.
    Numbers unrounded;
    int asked_decimals = kNotAsked;  // by --decimals
    // If all cells are numbers: the decimals to which zeros fill up their fractions, 2 for "1.50" beside "2.25".
    int places = 0;
    Strings spelling;           // their text, if `places` does not give it: "1.1" beside "1.10", or "1e3"
    bool may_be_lists = false;  // nothing in the file tells whether "7,8" is one number or two

    // A cell's text as it was written, except that a whole number among numbers loses its ".0".
    std::string cell(LinkId link) const;
    // The number in a cell that has one: exact() before any rounding, and number() after --decimals.
    Decimal exact(LinkId link) const {
        return unrounded.empty() ? Decimal{values[link], -decimals}
                                 : Decimal{unrounded.digits[link], unrounded.exponents[link]};
    }
    Decimal number(LinkId link) const;
    // Whether the cell's text means infinity.
    bool infinite(LinkId link) const;
    // Whether the values are rounded and the numbers as read are gone, as in a binary graph before version 3.
    bool lost_its_digits() const { return rounded && unrounded.empty(); }
    // Throws InputError for a cell, naming its place and the cause.
    [[noreturn]] void reject(LinkId link, std::string_view cause) const;
    // Throws InputError for the first cell that is not a non-negative number.
    void require_numbers() const;
    void require_number(LinkId link) const;

    // Sets `values` to digits * 10^exponent, at the `wanted` decimals or as many as 64 bits hold. `all_fit` promises
    // that they hold all. Each number must fit as a whole number.
    void set_numbers(std::vector<std::int64_t> digits, std::vector<std::int16_t> exponents, int wanted,
                     bool all_fit = false);
    // Returns the column as --decimals makes it: rounded to at most so many decimals, and open to any further rounding
    // that a search needs.
    Column with_decimals(int most) const;
    Column with_rows(std::span<const LinkId> links) const;
    // Returns a copy that has the cells of `other` at the marked links.
    Column with_cells_of(const Column& other, const std::vector<bool>& marked) const;
};

// Makes a column whose cells are all text. `file` is for messages.
Column text_column(std::string_view name, Strings cells, const std::string& file);

// Tests whether a link's cell is a given text. Where all cells are numbers and none is written so, an equal number
// matches.
class CellMatcher {
public:
    CellMatcher(const Column& column, std::string text);
    bool operator()(LinkId link) const;

private:
    bool has_number(LinkId link) const;

    const Column* column_;
    std::string text_;
    std::optional<Decimal> number_;
    std::optional<std::int64_t> value_;  // among the column's `values`
    bool by_spelling_ = false;
};

struct Graph {
    std::string file;
    bool directed = false;  // unless every link is the same both ways
    Nodes nodes;
    Array<NodeId> tail, head;
    Array<LinkId> positions;  // each link's position in the file; empty while no link has been dropped
    Array<Ways> ways;         // empty if `directed` says it for all links
    std::vector<Column> columns;
    std::vector<std::string> notes;  // what the reader assumed, for the user to see

    LinkId link_count() const { return static_cast<LinkId>(tail.size()); }
    LinkId position(LinkId link) const { return positions.empty() ? link : positions[link]; }
    Ways ways_of(LinkId link) const { return !ways.empty() ? ways[link] : directed ? kOnward : kBothWays; }
    NodeId other_end(LinkId link, NodeId end) const { return tail[link] == end ? head[link] : tail[link]; }

    NodeId node_at(std::int64_t index) const;                // throws InputError if there is no such node
    const Column* find_column(std::string_view name) const;  // in any letter case, but the same one wins
    const Column& column(std::string_view name) const;       // throws InputError, with the nearest names
    bool same_column(std::string_view a, std::string_view b) const;
    void set_column(Column column);  // replaces one of the same name
};

// The nodes along `links` from `source`.
std::vector<NodeId> nodes_along(const Graph& graph, NodeId source, std::span<const LinkId> links);

// A hash of the nodes' names, the links, and the columns' `values` and `text`. It ignores where the graph was read
// from.
std::uint64_t graph_hash(const Graph& graph);

template <class Archive>
void transfer(Archive& archive, Column& c) {
    archive(c.name, c.decimals, c.rounded, c.values, c.text, c.gap_cause);
}

// Each version of the binary graph holds the fields of the version before, followed by its own.
template <class Archive>
void transfer_version_1(Archive& archive, Graph& g) {
    Nodes& n = g.nodes;
    archive(g.directed, n.count, n.first_number, n.names, n.labels, n.geographic, n.x, n.y);
    archive(g.tail, g.head, g.positions, g.columns);
}

template <class Archive>
void transfer_version_2(Archive& archive, Graph& g) {
    transfer_version_1(archive, g);
    archive(g.ways, g.nodes.no_through);
    for (Column& column : g.columns) archive(column.way_back);
}

template <class Archive>
void transfer(Archive& archive, Graph& g) {
    transfer_version_2(archive, g);
    for (Column& c : g.columns)
        archive(c.unrounded.digits, c.unrounded.exponents, c.asked_decimals, c.places, c.spelling, c.may_be_lists);
}

}  // namespace paretopath::inline graph
