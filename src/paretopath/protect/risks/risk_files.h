// Files of shared-risk groups, and of their failure probabilities. The readers throw InputError.
#pragma once

#include <optional>

#include "paretopath/graph/graph.h"
#include "paretopath/io/source.h"

namespace paretopath::protect {

// One entry of a file of groups. Entries with the same name form one risk.
struct RiskGroup {
    std::string name;
    std::vector<LinkId> links;
    std::vector<NodeId> nodes;
    std::optional<double> probability;
};

// Reads a table with the column `risk` and any of `links`, `nodes`, `source` with `target`, and `probability`. It also
// reads the XML list of failure states of Tapolcai et al.
std::vector<RiskGroup> read_risk_groups(const io::Source& source, const Graph& graph);

struct RiskProbability {
    std::string name;
    double probability;
    std::size_t line;
};

// Reads a table with the columns `risk` and `probability`.
std::vector<RiskProbability> read_probabilities(const io::Source& source);

}  // namespace paretopath::protect
