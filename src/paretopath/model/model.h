// A graph prepared for one set of criteria and limits. Every cost in it is an unsigned integer, lower is better, and
// arcs combine by + or by max (graph/criterion.h). All threads and queries share one model.
#pragma once

#include <any>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "paretopath/base/recently_used.h"
#include "paretopath/model/build_arcs.h"
#include "paretopath/search/answer.h"
#include "paretopath/search/contraction/contraction.h"

namespace paretopath::inline model {

class NetworkCache;
std::shared_ptr<NetworkCache> make_network_cache();

struct Model {
    // Stands in `limits` for a dimension that only single queries limit. Every path meets it, but it lets an algorithm
    // that takes no limits refuse before the first query.
    static constexpr Cost kLimitedByQueries = kMaxPathCost;
    // Models that lack some of the requirements' `query_limits`. A key has a bit for each limit that its model keeps.
    using Cache = RecentlyUsed<std::vector<bool>, const Model>;

    Graph graph;
    Requirements requirements;
    // The network's dimensions: the criteria, then the sums and products that only have a limit.
    // Limits on bottlenecks and on links need no dimension: the network lacks the links that break them.
    std::vector<Criterion> criteria;
    std::uint32_t objectives = 0;  // how many of the first dimensions are criteria to optimise
    Costs limits;                  // the highest cost allowed in each dimension, or kInfinite
    bool unmeetable = false;       // whether even the empty path breaks some limit
    Network network;
    std::shared_ptr<LazyContraction> contraction = std::make_shared<LazyContraction>();
    std::any problem_data;  // whatever else one problem derives from the graph
    // The parts from which query_model.h makes a query's own network. The bottleneck filters are the network's arcs
    // once more, with their costs in the bottlenecks that queries may limit.
    Adjacency source_arcs;
    Arcs bottleneck_filters;
    std::shared_ptr<NetworkCache> filtered_networks = make_network_cache();
    // The models for the queries that leave some of the limits blank (solve/own_limits.h).
    std::shared_ptr<Cache> with_fewer_limits = std::make_shared<Cache>();

    Model() = default;
    Model(Graph from, Requirements wanted);

    // Whether a query may need limits or arcs of its own.
    bool varies() const { return !requirements.query_limits.empty() || !source_arcs.first.empty(); }
    // The dimension that holds a column with this kind, or kNone.
    std::uint32_t dimension_of(std::string_view column, Kind kind) const;
    // Lowers the limit on a sum or a product to `bound`, unless it is tighter already.
    void tighten(std::uint32_t dimension, const Decimal& bound);
    // Whether any sum or product has a limit.
    bool limited() const;
    bool within_limits(const Costs& costs) const { return covers(costs, limits, limits.size()); }
    // Whether --avoid leaves out the node.
    bool avoids(NodeId node) const;
    // The criterion that an option names, or kNone. The exact spelling wins over one in another case, and a sum over
    // another kind of the same column. Throws InputError if the name fits two columns equally well.
    std::uint32_t criterion_named(std::string_view name) const;
    // The criteria that the costs of an answer's paths stand for: the model's, unless the query had a model of its
    // own.
    const std::vector<Criterion>& criteria_in(const Answer& answer) const {
        return answer.own_criteria.empty() ? criteria : answer.own_criteria;
    }
    // Makes the Path that follows these links from `source`, with its costs and its target.
    Path path_along(NodeId source, std::vector<LinkId> links) const;
};

// An estimate of the memory that a network's arrays take.
std::size_t bytes_of(const Network& network);

// A hash of an answer's values, which is the same for every exact algorithm. Result files store it, so the function is
// fixed. An answer that only counts its paths has a digest of another kind, which depends on no order.
std::uint64_t digest(const Model& model, const Answer& answer);

// Writes or reads the arrays of a model, which the ranks on one machine share. The graph and `requirements` are not
// among them.
template <class Archive>
void transfer(Archive& archive, Model& m) {
    archive(m.criteria, m.objectives, m.limits, m.unmeetable, m.network, m.source_arcs);
    archive(m.bottleneck_filters.criteria, m.bottleneck_filters.network, m.bottleneck_filters.source_arcs);
}

}  // namespace paretopath::inline model
