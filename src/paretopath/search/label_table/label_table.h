// The paths of a search to all nodes, in a few bytes each. There may be a billion, so none is an object until it is
// read (path_reader.h).
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "kernels/one_to_all/search.h"
#include "paretopath/graph/graph.h"
#include "paretopath/search/label_table/label_run.h"

namespace paretopath::inline search {

// A table never changes, and its copies share their memory.
class LabelTable {
public:
    // The runs' columns are the costs in each dimension, the node, and with a tree the label's number in it.
    struct Contents {
        std::size_t dimensions = 0;
        std::vector<LabelRun> runs;                           // in any order
        std::unique_ptr<kernels::one_to_all::PathTree> tree;  // null if the paths have no links
    };
    // Tells a path's source from its first link.
    using SourceOf = std::function<NodeId(LinkId first_link)>;
    class Cursor;

    LabelTable() = default;
    explicit LabelTable(Contents contents);

    std::size_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    std::size_t bytes() const;
    // The number of labels at each node, up to the last node that has any.
    std::vector<std::uint32_t> labels_by_node() const;

    // Hides all labels but the best `count`.
    void keep_first(std::size_t count) { size_ = std::min(size_, count); }
    // For a query with several sources.
    void tell_sources_by(SourceOf source_of) { source_of_ = std::move(source_of); }

private:
    std::shared_ptr<const Contents> contents_;
    std::size_t size_ = 0;
    SourceOf source_of_;
};

// Goes through a table's labels best first, and equal ones by node. It merges the runs, and opens each only when its
// first label is due, so usually a few are open at a time.
class LabelTable::Cursor {
public:
    // Starts at the first label. The table must not be empty, and must outlive the cursor.
    explicit Cursor(const LabelTable& table);

    // Moves to the next label, which must exist.
    void advance();

    std::span<const std::uint64_t> costs() const { return std::span(open_.front().row).first(dimensions_); }
    NodeId node() const { return static_cast<NodeId>(open_.front().row[dimensions_]); }
    // Replaces `links` with those of the label's path, or with none if the table has no links.
    void read_links(std::vector<LinkId>& links) const;
    // Where the label's path starts, given its links. That is kNone if the query has one source.
    NodeId source(std::span<const LinkId> links) const;

private:
    // A run, with its first unread row unpacked.
    struct Position {
        const LabelRun* run;
        std::size_t number;
        std::vector<std::uint64_t> row;

        void unpack();
        static bool is_later(const Position& a, const Position& b) { return a.row > b.row; }
    };

    void open_next_run();

    const LabelTable* table_;
    std::size_t dimensions_;
    std::vector<Position> unopened_;  // the best comes last
    std::vector<Position> open_;      // a heap, whose front is the current label
};

}  // namespace paretopath::inline search
