// Files of shared-risk groups, and of their failure probabilities. The readers throw InputError.
#pragma once

#include <optional>

#include "paretopath/graph/graph.h"
#include "paretopath/io/source.h"

namespace paretopath::protect {

// A name may come several times; its members add up.
struct RiskGroup {
    std::string name;
    std::vector<LinkId> links;
    std::vector<NodeId> nodes;
    std::optional<double> probability;
};

// A table with `risk` and any of `links`, `nodes`, `source` with `target`, and `probability`;
// or the XML list of failure states of Tapolcai et al.
std::vector<RiskGroup> read_risk_groups(const io::Source& source, const Graph& graph);

struct RiskProbability {
    std::string name;
    double probability;
    std::size_t line;
};

// A table with `risk` and `probability`.
std::vector<RiskProbability> read_probabilities(const io::Source& source);

}  // namespace paretopath::protect
