#include "paretopath/io/graph_builder.h"

#include <algorithm>
#include <cmath>

#include "paretopath/base/decimal.h"
#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/graph/ways.h"
#include "paretopath/io/limits.h"
#include "paretopath/io/lists.h"
#include "paretopath/io/units.h"

namespace paretopath::io {

NodeId GraphBuilder::node(std::string_view name) {
    // Most calls end here, and this much needs no stack frame.
    const auto number = name.starts_with('0') || name.size() > 9 ? std::nullopt : parse_count(name);
    if (number && *number < by_number_.size() && by_number_[*number] != kNone) return by_number_[*number];
    return look_up(name, number);
}

NodeId GraphBuilder::look_up(std::string_view name, std::optional<std::uint64_t> number) {
    if (!number || *number > 2 * std::uint64_t{names_.size()} + 1024) return record_if_new(names_.intern(name), name);
    if (*number >= by_number_.size()) by_number_.resize(*number + *number / 2 + 1, kNone);
    const auto hashed = names_.find(name);  // if it first came while there were too few nodes for its number
    return by_number_[*number] = hashed ? *hashed : record_if_new(names_.add_unlisted(name), name);
}

NodeId GraphBuilder::record_if_new(NodeId node, std::string_view name) {
    if (node == undeclared_since_.size()) {
        if (name.empty()) fail_at(graph_.file, line_, "a node's name is missing");
        if (name.size() > kMaxNameBytes) fail_at(graph_.file, line_, "a name is longer than {} bytes", kMaxNameBytes);
        if (node >= kMaxNodes) fail_at(graph_.file, line_, "more than {} nodes", kMaxNodes);
        undeclared_since_.push_back(static_cast<std::uint32_t>(std::max<std::size_t>(line_, 1)));
    }
    return node;
}

NodeId GraphBuilder::declare(std::string_view name) {
    const NodeId id = node(name);
    if (std::exchange(undeclared_since_[id], 0) == 0)
        fail_at(graph_.file, line_, "node {} is listed twice", quote(name));
    return id;
}

void GraphBuilder::require_declared() const {
    for (NodeId id = 0; id < undeclared_since_.size(); ++id) {
        if (undeclared_since_[id] != 0)
            fail_at(graph_.file, undeclared_since_[id], "node {} is not among the listed nodes", quote(names_[id]));
    }
}

bool GraphBuilder::all_declared() const {
    return std::ranges::all_of(undeclared_since_, [](std::uint32_t line) { return line == 0; });
}

void GraphBuilder::note(std::string_view text) { graph_.notes.push_back(fmt::format("{}: {}", graph_.file, text)); }

void GraphBuilder::label(NodeId node, std::string_view text) {
    if (text.empty() || text == names_[node]) return;
    if (labels_.size() <= node) labels_.resize(node + 1);
    labels_[node] = text;
}

void GraphBuilder::set_coordinate(std::vector<double>& axis, NodeId node, std::string_view text) {
    const auto number = parse_decimal(trim(text));
    if (!number || !(std::abs(number->approximate()) < 1e12)) return;  // the node then counts as having no place
    if (axis.size() <= node) axis.resize(node + 1, NAN);
    axis[node] = number->approximate();
}

void GraphBuilder::place(NodeId node, std::string_view x, std::string_view y) {
    set_coordinate(x_, node, x);
    set_coordinate(y_, node, y);
}

void GraphBuilder::node_attribute(NodeId node, std::string_view key, std::string_view value) {
    const auto is = [&](auto... names) { return (same_word(key, names) || ...); };
    if (is("label") || (is("name") && (labels_.size() <= node || labels_[node].empty()))) {
        label(node, trim(value));
    } else if (const bool east = is("longitude", "lon", "lng"); east || is("latitude", "lat")) {
        if (!graph_.nodes.geographic) {  // a drawing's x and y give way
            x_.clear();
            y_.clear();
        }
        graph_.nodes.geographic = true;
        set_coordinate(east ? x_ : y_, node, value);
    } else if (is("x", "y") && !graph_.nodes.geographic) {
        set_coordinate(is("x") ? x_ : y_, node, value);
    }
}

void GraphBuilder::guess_geographic() {
    const auto within = [](const std::vector<double>& axis, double bound) {
        return std::ranges::none_of(axis, [&](double value) { return std::abs(value) > bound; });
    };
    if (within(x_, 180) && within(y_, 90) && !(within(x_, 1) && within(y_, 1))) graph_.nodes.geographic = true;
}

std::size_t GraphBuilder::column(std::string_view name) {
    const std::size_t column = column_keys_.intern(name);
    if (column == cells_.size()) {
        if (column >= kMaxColumns) fail_at(graph_.file, line_, "more than {} columns", kMaxColumns);
        graph_.columns.push_back({.name = std::string(name), .file = graph_.file});
        cells_.emplace_back();
    }
    return column;
}

void GraphBuilder::reserve_links(std::size_t count) {
    for (auto* list : {&tail_, &head_, &lines_}) list->reserve(count);
}

void GraphBuilder::link(NodeId tail, NodeId head) {
    if (tail_.size() >= kMaxLinks) fail_at(graph_.file, line_, "more than {} links", kMaxLinks);
    tail_.push_back(tail);
    head_.push_back(head);
    lines_.push_back(static_cast<std::uint32_t>(line_));
}

void GraphBuilder::pad(StringsBuilder& cells, std::size_t count) {
    padded_cells_ += count - cells.size();
    if (padded_cells_ > kMaxSparseness * (given_cells_ + tail_.size()) + kSparsenessAllowance) {
        fail_at(graph_.file, line_, "{} columns of which each link has almost none; is the file damaged?",
                cells_.size());
    }
    cells.pad_to(count);
}

void GraphBuilder::cell(std::size_t column, std::string_view text) {
    StringsBuilder& cells = cells_[column];
    if (cells.size() == tail_.size()) return;
    if (cells.size() + 1 < tail_.size()) pad(cells, tail_.size() - 1);
    cells.push_back(text);
    ++given_cells_;
}

void GraphBuilder::cells(std::span<Value> values) {
    if (!std::ranges::is_sorted(values, {}, &Value::first)) std::ranges::stable_sort(values, {}, &Value::first);
    for (std::size_t begin = 0, end = 0; begin < values.size(); begin = end) {
        while (end < values.size() && values[end].first == values[begin].first) ++end;
        if (end == begin + 1) {
            cell(values[begin].first, values[begin].second);
            continue;
        }
        std::vector<std::string> items;
        for (const auto& [column, item] : values.subspan(begin, end - begin)) {
            if (!item.empty() && (items.empty() || items.back() != item)) items.push_back(item);
        }
        cell(values[begin].first, list_cell(items));
    }
}

void GraphBuilder::number_nodes(std::uint64_t first, NodeId count) {
    graph_.nodes.first_number = first;
    graph_.nodes.count = count;
    if (first == 0) return;
    const auto shift = static_cast<NodeId>(first);
    for (NodeId& end : tail_) end -= shift;
    for (NodeId& end : head_) end -= shift;
}

void GraphBuilder::finish_nodes() {
    Nodes& nodes = graph_.nodes;
    if (names_.size() == 0) return;
    nodes.count = names_.size();
    const auto first = parse_count(names_[0]);
    bool numbered = first.has_value();
    for (NodeId id = 0; numbered && id < nodes.count; ++id) {
        numbered = parse_count(names_[id]) == *first + id && (names_[id].size() == 1 || names_[id][0] != '0');
    }
    if (numbered) {
        nodes.first_number = *first;
    } else {
        nodes.names = names_.finish();
    }
    if (!labels_.empty()) {
        StringsBuilder labels;
        for (const std::string& text : labels_) labels.push_back(text);
        labels.pad_to(nodes.count);
        nodes.labels = labels.finish();
    }
    if (x_.empty() || y_.empty()) {
        nodes.geographic = false;
        return;
    }
    x_.resize(nodes.count, NAN);
    y_.resize(nodes.count, NAN);
    nodes.x = std::move(x_);
    nodes.y = std::move(y_);
}

Graph GraphBuilder::finish(const NumberStyle& style) {
    finish_nodes();
    if (graph_.nodes.count == 0) fail("{}: it has no nodes and no links", graph_.file);
    const Array<std::uint32_t> lines(std::move(lines_));
    for (std::size_t c = 0; c < cells_.size(); ++c) {
        pad(cells_[c], tail_.size());
        graph_.columns[c].text = cells_[c].finish();
        graph_.columns[c].lines = lines;
    }
    if (style.units) {
        parse_quantities(graph_.columns, style, graph_.notes);
    } else {
        for (std::string& note : parse_numbers(graph_.columns, style)) graph_.notes.push_back(std::move(note));
    }
    graph_.tail = std::move(tail_);
    graph_.head = std::move(head_);
    graph_.nodes.no_through = std::move(no_through_);
    if (!ways_.empty()) set_ways(graph_, std::move(ways_));
    return std::move(graph_);
}

}  // namespace paretopath::io
