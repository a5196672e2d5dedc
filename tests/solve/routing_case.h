// A small random graph with every routing option drawn at random, and the paths that those options allow.
#pragma once

#include "tests/support/brute_force.h"
#include "tests/support/fixtures.h"

namespace paretopath::test {

// The criteria `cost` and `delay` add up, and `width` is the least along the path.
struct Listed {
    NodeId source, target;
    Links links;
    std::int64_t cost = 0, delay = 0, width = kNoWidth;

    static constexpr std::int64_t kNoWidth = 99;
};

struct RoutingCase {
    Graph graph;
    SearchOptions options;
    std::vector<QueryLimit> query_limits;  // on delay, on width, on both or on neither

    explicit RoutingCase(Random& random);

    Query draw_query(Random& random, bool many_targets) const;
    // Every simple path from a source to a target that keeps to the options and to the query's limits.
    std::vector<Listed> allowed(const Query& query) const;
    Request request(ProblemOptions problem) const { return {std::move(problem), options, {}, query_limits}; }

private:
    void draw_graph(Random& random);
    void draw_options(Random& random);
    bool takes(LinkId link, NodeId from, Listed& path) const;
    bool passes(NodeId node, Listed& path) const;
    bool within_limits(const Listed& path, const Query& query) const;
};

}  // namespace paretopath::test
