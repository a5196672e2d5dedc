// Which risks threaten each link. A risk at a node threatens all of the node's links.
#pragma once

#include "paretopath/graph/graph.h"
#include "paretopath/options.h"

namespace paretopath::protect {

using RiskId = std::uint32_t;

struct Risks {
    std::vector<std::string> names;
    std::vector<double> probabilities;  // empty unless the user gave some
    RiskId first_node_risk = kNone;     // with --node-risks, node v is the risk first_node_risk + v
    std::vector<std::size_t> first;     // the risks of link l are members[first[l]] up to members[first[l + 1]]
    std::vector<RiskId> members;

    RiskId count() const { return static_cast<RiskId>(names.size()); }
    std::span<const RiskId> of(LinkId link) const {
        return {members.data() + first[link], members.data() + first[link + 1]};
    }
    // Whether the risk is only the failure of one of these two nodes, against which no pair protects.
    bool is_end(RiskId risk, NodeId source, NodeId target) const {
        return first_node_risk != kNone && (risk == first_node_risk + source || risk == first_node_risk + target);
    }
};

// Collects the risks that --risks, --groups and --node-risks describe, with the probabilities of --probabilities and
// --default-probability. A link for which no risk is listed gets one of its own. Assumptions go into the graph's
// notes. Throws InputError.
Risks gather_risks(Graph& graph, const ProtectOptions& options, const std::string& encoding);

}  // namespace paretopath::protect
