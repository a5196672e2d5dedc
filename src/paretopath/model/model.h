// A graph prepared for one set of criteria and limits. Shared by all threads and queries.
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
    // A limit that every path meets. It lets an algorithm that takes no limits refuse before the first query.
    static constexpr Cost kLimitedByQueries = kMaxPathCost;
    // By which of the requirements' `query_limits` they keep.
    using Cache = RecentlyUsed<std::vector<bool>, const Model>;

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
    // What query_model.h makes a query's own network from.
    Adjacency source_arcs;
    Arcs bottleneck_filters;  // the same arcs, with the bottlenecks that queries may limit
    std::shared_ptr<NetworkCache> filtered_networks = make_network_cache();
    // For the queries that leave some of the limits blank (solve/own_limits.h).
    std::shared_ptr<Cache> with_fewer_limits = std::make_shared<Cache>();

    Model() = default;
    Model(Graph from, Requirements wanted);

    bool varies() const { return !requirements.query_limits.empty() || !source_arcs.first.empty(); }  // with the query
    std::uint32_t dimension_of(std::string_view column, Kind kind) const;  // kNone if it has none
    void tighten(std::uint32_t dimension, const Decimal& bound);           // the limit on a sum or a product
    bool limited() const;                                                  // in a sum or a product
    bool within_limits(const Costs& costs) const { return covers(costs, limits, limits.size()); }
    bool avoids(NodeId node) const;
    // The criterion that an option names, or kNone. The exact spelling wins over one in another case, and a sum over
    // another kind of the same column. Throws InputError if the name fits two columns equally well.
    std::uint32_t criterion_named(std::string_view name) const;
    // What the costs of an answer's paths stand for.
    const std::vector<Criterion>& criteria_in(const Answer& answer) const {
        return answer.own_criteria.empty() ? criteria : answer.own_criteria;
    }
    // Adds up a path in the network, and fills in its target.
    Path path_along(NodeId source, std::vector<LinkId> links) const;
};

// About what its arrays take.
std::size_t bytes_of(const Network& network);

// A hash of an answer's values, the same for every exact algorithm. It is stored in results, so it is fixed.
std::uint64_t digest(const Model& model, const Answer& answer);

// The arrays of a model, which the ranks on one machine share. The graph and `requirements` are not among them.
template <class Archive>
void transfer(Archive& archive, Model& m) {
    archive(m.criteria, m.objectives, m.limits, m.unmeetable, m.network, m.source_arcs);
    archive(m.bottleneck_filters.criteria, m.bottleneck_filters.network, m.bottleneck_filters.source_arcs);
}

}  // namespace paretopath::inline model
