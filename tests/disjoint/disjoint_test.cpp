#include <set>

#include "paretopath/base/text.h"
#include "tests/support/brute_force.h"
#include "tests/support/fixtures.h"

namespace paretopath::test {
namespace {

using Totals = std::pair<std::int64_t, std::int64_t>;

struct Option {
    Totals totals;
    std::uint64_t uses;  // a bit for each link, and from bit 40 for each inner node
};

// Entry n: the best totals of n paths that use nothing twice.
void try_all_sets(std::span<const Option> pool, std::uint64_t used, std::size_t size, Totals sum,
                  std::vector<Totals>& best) {
    if (size == best.size()) best.push_back(sum);
    best[size] = std::min(best[size], sum);
    for (std::size_t i = 0; i < pool.size(); ++i) {
        if ((pool[i].uses & used) != 0) continue;
        try_all_sets(pool.subspan(i + 1), used | pool[i].uses, size + 1,
                     {sum.first + pool[i].totals.first, sum.second + pool[i].totals.second}, best);
    }
}

std::vector<Option> options_for(const Graph& graph, std::string_view mode, bool by_node) {
    std::vector<Option> pool;
    Totals first{INT64_MAX, INT64_MAX};
    Totals ideal = first;
    for (const Links& links : all_simple_paths(graph, 0, 1)) {
        Option& option = pool.emplace_back(Option{{total(graph, "c1", links), total(graph, "c2", links)}, 0});
        for (const LinkId link : links) option.uses |= std::uint64_t{1} << link;
        for (const NodeId node : nodes_along(graph, 0, links))
            option.uses |= by_node && node > 1 ? std::uint64_t{1} << (40 + node) : 0;
        first = std::min(first, option.totals);
        ideal = {first.first, std::min(ideal.second, option.totals.second)};
    }
    if (mode != "min-sum")
        std::erase_if(pool, [&](const Option& o) { return o.totals != (mode == "shortest" ? first : ideal); });
    return pool;
}

void expect_a_cut(const Answer& answer, const std::vector<Option>& pool, std::size_t available) {
    ASSERT_EQ(answer.fields.at(0).values[0], std::to_string(available));
    if (available == 0) return;
    std::uint64_t cut = 0;
    for (const std::string& link : split(answer.fields.at(1).values[0], "[,]"))
        cut |= std::uint64_t{1} << std::stoi(link);
    for (const std::string& node : answer.fields.at(2).values) cut |= std::uint64_t{1} << (40 + std::stoi(node));
    ASSERT_EQ(std::popcount(cut), available);
    for (const Option& option : pool) ASSERT_NE(option.uses & cut, 0);
}

TEST(Disjoint, MatchesTryingEverySetOfPaths) {
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        Random random(seed, "disjoint");
        const Graph graph =
            random_multigraph(random, 2, std::array<std::int64_t, 3>{1, 6, 1'000'000'000'000}[seed % 3], 6);
        const bool by_node = random.below(2) == 0;
        const auto k = static_cast<std::size_t>(random.between(1, 4));
        for (const std::string_view mode : {"min-sum", "shortest", "all-criteria"}) {
            const std::vector<Option> pool = options_for(graph, mode, by_node);
            std::vector<Totals> best;
            try_all_sets(pool, 0, 0, {}, best);
            for (const solve::Algorithm& algorithm : solve::find_problem("disjoint").algorithms) {
                if (algorithm.name == "subgraph" && mode == "min-sum") continue;
                SCOPED_TRACE(fmt::format("{} {} seed {}", algorithm.name, mode, seed));
                Options options{
                    {"criteria", "c1,c2"}, {"k", std::to_string(k)}, {"mode", mode}, {"algorithm", algorithm.name}};
                if (by_node) options.set("node-disjoint");
                const Answer answer = solve("disjoint", graph, {0, {1}}, options).answer;
                ASSERT_EQ(answer.status, k < best.size() ? Status::complete : Status::no_path);
                if (k >= best.size()) {
                    ASSERT_NO_FATAL_FAILURE(expect_a_cut(answer, pool, best.size() - 1));
                    continue;
                }
                Totals sum;
                for (const Path& path : answer.paths) sum = {sum.first + path.costs[0], sum.second + path.costs[1]};
                ASSERT_EQ(sum, best[k]);
            }
        }
    }
}

TEST(Disjoint, EscapesTheTrap) {
    // s > a > b > t is shortest, and nothing is left without its links.
    const Graph graph = graph_from("source,target,x\ns,a,1\na,b,1\nb,t,1\ns,b,3\na,t,4\n", {{"directed", ""}});
    EXPECT_THAT(solve("disjoint", graph, query_of(graph, "s", {"t"}), {{"criteria", "x"}, {"k", "2"}}).values(),
                testing::ElementsAre("4", "5"));
}

TEST(Disjoint, SaysWhyThereAreTooFew) {
    const Graph graph = graph_from("source,target,x,y\ns,m,1,2\ns,m,2,1\nm,t,1,1\nm,t,1,1\n");
    const auto reason = [&](Options options) {
        options.set("criteria", "x,y");
        options.set("k", "2");
        return solve("disjoint", graph, query_of(graph, "s", {"t"}), options).answer.reason;
    };
    EXPECT_EQ(reason({{"node-disjoint", ""}}), "only 1 node-disjoint path exists, not 2: every path uses node 'm'");
    EXPECT_THAT(reason({{"mode", "all-criteria"}}), testing::HasSubstr("no path is best in every criterion"));
    EXPECT_THAT(refusal([&] { reason({{"max", "x=5"}}); }), testing::HasSubstr("cannot honour"));
}

}  // namespace
}  // namespace paretopath::test
