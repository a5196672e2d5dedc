// Collects what a reader finds and turns it into a Graph. The checks that all formats share are here.
#pragma once

#include "paretopath/base/name_index.h"
#include "paretopath/graph/graph.h"
#include "paretopath/io/numbers.h"

namespace paretopath::io {

class GraphBuilder {
public:
    explicit GraphBuilder(std::string file) { graph_.file = std::move(file); }

    // The line that later links and errors are attributed to.
    void at_line(std::size_t line) { line_ = line; }
    void set_directed(bool directed) { graph_.directed = directed; }
    void set_geographic(bool geographic) { graph_.nodes.geographic = geographic; }
    // Geographic if every place could be a longitude and a latitude, and they are not a layout in the unit square.
    void guess_geographic();

    // The node of that name, made if it is new.
    NodeId node(std::string_view name);
    bool has_worded_node(std::string_view name) const { return names_.find(name).has_value(); }  // not for "17"
    // For formats that list their nodes: each is declared once, and require_declared() refuses links to others.
    NodeId declare(std::string_view name);
    void require_declared() const;
    bool all_declared() const;
    void label(NodeId node, std::string_view text);
    void place(NodeId node, std::string_view x, std::string_view y);
    // Takes a label or a coordinate from an attribute with one of the usual names, and ignores others.
    void node_attribute(NodeId node, std::string_view key, std::string_view value);

    // The column of exactly that name, made if it is new.
    std::size_t column(std::string_view name);
    void reserve_links(std::size_t count);
    void link(NodeId tail, NodeId head);
    // A value of the latest link. The first one given for a column stands.
    void cell(std::size_t column, std::string_view text);
    // Several of its values. Those of one column form a list.
    using Value = std::pair<std::size_t, std::string>;
    void cells(std::span<Value> values);
    // For formats in which each link has its own direction: called once after each link.
    void ways(Ways open) { ways_.push_back(open); }
    void bar_passing(NodeId node) { no_through_.push_back(node); }
    void note(std::string_view text);

    std::size_t node_count() const { return names_.size(); }
    std::size_t link_count() const { return tail_.size(); }

    // For formats whose nodes are numbers: link() was given those numbers, and node() was never called.
    void number_nodes(std::uint64_t first, NodeId count);
    Graph finish(const NumberStyle& style = {});

private:
    [[gnu::noinline]] NodeId look_up(std::string_view name, std::optional<std::uint64_t> number);
    NodeId record_if_new(NodeId node, std::string_view name);
    void set_coordinate(std::vector<double>& axis, NodeId node, std::string_view text);
    void pad(StringsBuilder& cells, std::size_t count);
    void finish_nodes();

    Graph graph_;
    std::size_t line_ = 0;
    NameIndex names_, column_keys_;
    std::vector<NodeId> by_number_;                // for names such as "17", which then need no hashing
    std::vector<std::uint32_t> undeclared_since_;  // by node: the line of its first use; 0 once declared
    std::vector<std::string> labels_;
    std::vector<double> x_, y_;
    std::vector<NodeId> tail_, head_, no_through_;
    std::vector<Ways> ways_;
    std::vector<std::uint32_t> lines_;
    std::vector<StringsBuilder> cells_;
    std::size_t given_cells_ = 0, padded_cells_ = 0;
};

}  // namespace paretopath::io
