// A graph prepared for one set of criteria and limits. Shared by all threads and queries.
#pragma once

#include <any>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "paretopath/options.h"
#include "paretopath/search/answer.h"
#include "paretopath/search/contraction.h"

namespace paretopath::inline search {

// --max or --min on a path's value.
struct PathLimit {
    std::string column;
    Kind kind;
    Decimal bound;
    std::string text;  // as an option, for messages
};

// --link-max or --link-min.
struct LinkLimit {
    std::string column;
    bool upper;
    Decimal bound;
};

// What the options ask for, checked against the graph.
struct Requirements {
    std::vector<std::pair<std::string, Kind>> criteria;
    std::vector<PathLimit> path_limits;
    std::vector<LinkLimit> link_limits;
    std::vector<NodeId> avoided;

    Requirements() = default;
    // Throws InputError.
    Requirements(const Graph& graph, std::span<const Measure> measures, const SearchOptions& options);
};

struct Model {
    Graph graph;
    Requirements requirements;
    // The network's dimensions: the criteria, then the sums and products that only have a limit.
    // Limits on bottlenecks and on links need no dimension: the network lacks the links that break them.
    std::vector<Criterion> criteria;
    std::uint32_t objectives = 0;
    Costs limits;             // kInfinite where there is none
    bool unmeetable = false;  // a limit that even the empty path breaks
    Network network;
    std::shared_ptr<LazyContraction> contraction = std::make_shared<LazyContraction>();
    std::any problem_data;  // whatever else one problem derives from the graph

    Model() = default;
    Model(Graph from, Requirements wanted);

    bool limited() const;  // in a sum or a product
    bool within_limits(const Costs& costs) const { return covers(costs, limits, limits.size()); }
    bool avoids(NodeId node) const;
    // Adds up a path in the network, and fills in its target.
    Path path_along(NodeId source, std::vector<LinkId> links) const;
};

// A hash of an answer's values, the same for every exact algorithm. It is stored in results, so it is fixed.
std::uint64_t digest(const Model& model, const Answer& answer);

// The arrays of a model, which the ranks on one machine share. The graph and `requirements` are not among them.
template <class Archive>
void transfer(Archive& archive, Model& m) {
    archive(m.criteria, m.objectives, m.limits, m.unmeetable, m.network);
}

// Why a query has no path: unreachable, or which limit, with the best value possible.
class NoPathExplainer {
public:
    explicit NoPathExplainer(const Model& model) : model_(&model) {}
    std::string explain(const Query& query);

private:
    const Model* model_;
    std::unique_ptr<Model> unlimited_, unfiltered_;  // built at first need
};

}  // namespace paretopath::inline search
