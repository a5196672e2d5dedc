// Graphs in JSON: NetworkX's node-link and adjacency forms, D3's links by position, and Cytoscape's elements.
#include <algorithm>
#include <map>

#include "paretopath/base/text.h"
#include "paretopath/graph/ways.h"
#include "paretopath/io/directions.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/json.h"
#include "paretopath/io/lists.h"

namespace paretopath::io {
namespace {

// What must be known of the whole document before some forms of links can be read.
struct JsonSurvey {
    std::vector<std::string> ids;  // in the order of the nodes
    bool directed = false;
};

class NodeLinkReader {
public:
    // With a survey, the ends of links are positions in the list of nodes.
    NodeLinkReader(const Source& source, const ReadSettings& settings, const JsonSurvey* survey)
        : source_(source), settings_(settings), survey_(survey), builder_(source.name) {}

    Graph read() {
        const JsonOutline outline = read_json_records(
            source_, {"nodes", "links", "edges", "adjacency", "elements/nodes", "elements/edges", "elements", ""},
            [&](const JsonRecord& record) { take(record); });
        const auto has = [&](auto... lists) { return ((std::ranges::count(outline.lists, lists) > 0) || ...); };
        if (!has("links", "edges", "adjacency", "elements/edges") && builder_.link_count() == 0)
            fail("{}: no list 'links', 'edges', 'adjacency' or 'elements', so this JSON is not a graph", source_.name);
        const JsonField* directed = outline.top.find("directed");
        found_.directed = directed != nullptr && (same_word(directed->value, "true") || directed->value == "1");

        const bool by_position = numeric_ends_ && builder_.link_count() > 0 && highest_end_ < found_.ids.size() &&
                                 (!ids_seen_ || !builder_.all_declared());
        if (survey_ == nullptr && (by_position || (has("adjacency") && builder_.link_count() == 0))) {
            Graph graph = NodeLinkReader(source_, settings_, &found_).read();
            if (by_position)
                graph.notes.push_back(source_.name +
                                      ": the links' ends are not ids, so they are read as positions in "
                                      "the list of nodes, from 0");
            return graph;
        }
        builder_.set_directed(found_.directed);
        builder_.require_declared();
        if (places_seen_) builder_.guess_geographic();
        Graph graph = builder_.finish();
        if (own_ways_.empty()) return graph;
        std::vector<Ways> ways(graph.link_count(), graph.directed ? kOnward : kBothWays);
        for (const auto& [link, own] : own_ways_) ways[link] = own;
        set_ways(graph, std::move(ways));
        note_directions(graph, settings_, "as each link's 'directed' says");
        return graph;
    }

private:
    void take(const JsonRecord& record) {
        builder_.at_line(record.line);
        // Cytoscape wraps the fields in an object.
        const bool of_elements = record.list.empty() || record.list.starts_with("elements");
        const bool wrapped = record.find("source") == nullptr &&
                             (record.find("source", "data") != nullptr ||
                              (record.find("id") == nullptr && record.find("id", "data") != nullptr));
        const std::string_view within = wrapped ? "data" : "";
        if (of_elements && !wrapped) return;
        if (record.list == "adjacency") {
            if (survey_ != nullptr) take_neighbour(record);
        } else if (record.list.ends_with("nodes") ||
                   (of_elements && !record.list.ends_with("edges") && record.find("source", within) == nullptr)) {
            take_node(record, within);
        } else {
            const NodeId tail = end_of(record.required(source_, "source", within));
            builder_.link(tail, end_of(record.required(source_, "target", within)));
            const JsonField* directed = record.find("directed", within);
            if (directed != nullptr && (directed->value == "true" || directed->value == "false"))
                own_ways_.emplace_back(builder_.link_count() - 1, directed->value == "true" ? kOnward : kBothWays);
            take_values(record, within, "source", "target");
        }
    }

    NodeId end_of(const JsonField& end) {
        const auto position = end.kind == JsonField::text ? std::nullopt : parse_count(end.value);
        if (survey_ != nullptr && position && *position < survey_->ids.size())
            return builder_.node(survey_->ids[*position]);
        numeric_ends_ = numeric_ends_ && position;
        highest_end_ = std::max(highest_end_, position.value_or(0));
        return builder_.node(end.value);
    }

    void take_node(const JsonRecord& record, std::string_view within) {
        const JsonField* id = record.find("id", within);
        ids_seen_ = ids_seen_ || id != nullptr;
        // D3's nodes may have only a name, which need not be unique.
        const JsonField* name = id == nullptr ? record.find("name", within) : nullptr;
        if (name != nullptr && !name->value.empty() && !names_.find(name->value)) {
            names_.intern(name->value);
            id = name;
        }
        found_.ids.push_back(id != nullptr ? id->value : std::to_string(found_.ids.size()));
        const NodeId node = builder_.declare(found_.ids.back());
        for (const JsonField& field : record.fields) {
            if (field.within != within) continue;
            if (const auto place = field.name == "pos" ? split(field.value, ";") : std::vector<std::string>{};
                place.size() == 2) {
                builder_.place(node, place[0], place[1]);
                places_seen_ = true;
            } else {
                builder_.node_attribute(node, field.name, field.value);
            }
        }
    }

    // An undirected link is listed from both ends, and is numbered by its first appearance.
    void take_neighbour(const JsonRecord& record) {
        if (record.row >= survey_->ids.size())
            fail_at(source_.name, record.line, "'adjacency' has more lists than there are nodes");
        const NodeId tail = builder_.node(survey_->ids[record.row]);
        const NodeId head = builder_.node(record.required(source_, "id").value);
        if (!survey_->directed && tail != head) {
            if (std::size_t& awaited = awaited_[{tail, head}]; awaited > 0) {
                --awaited;
                return;
            }
            ++awaited_[{head, tail}];
        }
        builder_.link(tail, head);
        take_values(record, "", "id", "id");
    }

    void take_values(const JsonRecord& record, std::string_view within, std::string_view from, std::string_view to) {
        for (const JsonField& field : record.fields) {
            if (field.within != within || field.name == from || field.name == to) continue;
            if (field.kind == JsonField::list) {
                builder_.cell(builder_.column(field.name), list_cell(field.items));
            } else if (field.kind == JsonField::nested_list) {
                builder_.cell(builder_.column(field.name), kNestedList);
            } else if (!field.value.empty()) {
                builder_.cell(builder_.column(field.name), trim(field.value));
            }
        }
    }

    const Source& source_;
    const ReadSettings& settings_;
    const JsonSurvey* survey_;
    JsonSurvey found_;
    GraphBuilder builder_;
    NameIndex names_;
    std::map<std::pair<NodeId, NodeId>, std::size_t> awaited_;
    std::vector<std::pair<std::size_t, Ways>> own_ways_;  // of the links that state theirs
    std::uint64_t highest_end_ = 0;
    bool numeric_ends_ = true, ids_seen_ = false, places_seen_ = false;
};

bool recognise_json(const Source& source) {
    const std::string_view start = trim(source.text.substr(0, 1 << 12));
    const std::string_view inside = start.starts_with('[') ? trim(start.substr(1)) : "";
    return start.starts_with('{') || inside.starts_with('{') || inside.starts_with('[');
}

}  // namespace

const Format kNodeLink{"json", recognise_json, [](const Source& source, const ReadSettings& settings) {
                           return NodeLinkReader(source, settings, nullptr).read();
                       }};

}  // namespace paretopath::io
