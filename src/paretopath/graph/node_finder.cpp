#include "paretopath/graph/node_finder.h"

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"

namespace paretopath::inline graph {

NodeFinder::NodeFinder(const Graph& graph) : nodes_(graph.nodes), file_(graph.file) {
    for (NodeId node = 0; node < nodes_.names.size(); ++node) names_.intern(nodes_.names[node]);
    for (NodeId node = 0; node < nodes_.labels.size(); ++node) {
        const std::uint32_t number = labels_.intern(nodes_.labels[node]);
        if (number == labelled_.size()) {
            labelled_.push_back(node);
        } else {
            labelled_[number] = kNone;
        }
    }
}

std::optional<NodeId> NodeFinder::find(std::string_view name) const {
    if (const auto node = names_.find(name)) return node;
    if (const auto number = parse_count(name); number && nodes_.names.empty()) {
        if (*number - nodes_.first_number < nodes_.count) return static_cast<NodeId>(*number - nodes_.first_number);
    }
    const auto label = labels_.find(name);
    if (!label || name.empty() || labelled_[*label] == kNone) return std::nullopt;
    return labelled_[*label];
}

NodeId NodeFinder::operator()(std::string_view name, std::string_view where) const {
    if (const auto node = find(name)) return *node;
    if (where.empty()) where = file_;
    std::vector<std::string> namesakes;
    Suggestions suggestions(name);
    for (NodeId node = 0; node < nodes_.labels.size(); ++node) {
        if (nodes_.labels[node] == name && namesakes.size() < 10) namesakes.push_back(quote(nodes_.name(node)));
        suggestions.consider(nodes_.labels[node]);
    }
    if (!namesakes.empty() && !name.empty()) {
        fail("{}: several nodes have the label {}; give an id: {}", where, quote(name), join(namesakes, ", "));
    }
    for (NodeId node = 0; node < nodes_.names.size(); ++node) suggestions.consider(nodes_.names[node]);
    std::string hint = suggestions.hint();
    if (hint.empty() && nodes_.names.empty() && nodes_.count > 0) {
        hint = fmt::format("; the nodes are {} to {}", nodes_.name(0), nodes_.name(nodes_.count - 1));
    }
    fail("{}: no node {}{}", where, quote(name), hint);
}

}  // namespace paretopath::inline graph
