// Each verifier accepts the true answer, and rejects each doctored one for the right reason.
#include <algorithm>
#include <functional>

#include "paretopath/base/random.h"
#include "paretopath/solve/verify/verify_front.h"
#include "tests/support/fixtures.h"

namespace paretopath::test {
namespace {

using testing::HasSubstr;

// Four ways from s to t: links 0 1 and 4 5 through a, 2 3 through b, and 6 alone.
constexpr std::string_view kWays =
    "source,target,cost,delay,bandwidth,start,end,provider,srlg\n"
    "s,a,1,5,10,30,600,p,g\n"
    "a,t,1,5,10,0,600,p,\n"
    "s,b,2,2,10,0,600,q,g\n"
    "b,t,2,2,10,0,600,q,\n"
    "s,a,3,6,10,0,600,p,\n"
    "a,t,3,6,10,0,600,p,\n"
    "s,t,9,9,1,0,600,q,\n";

class Doctor {
public:
    using Spoil = std::function<void(Answer&)>;

    Doctor(std::string_view problem, Options options)
        : problem_(solve::find_problem(problem)),
          options_(std::move(options)),
          solved_(solve(problem, graph_, query_, options_)) {
        EXPECT_EQ(verdict([](Answer&) {}), "accepted");
    }

    // On the doctored answer, perhaps as if the request had been stricter.
    std::string verdict(const Spoil& spoil, const Options& stricter = {}) const {
        Options options = options_;
        for (const auto& [name, values] : stricter.values()) options.set(name, values[0]);
        const Request request = problem_.read(options);
        Answer answer = solved_.answer;
        spoil(answer);
        try {
            verify(problem_, solve::build_model(problem_, graph_, request), request, query_, answer);
        } catch (const CheckFailed& failure) {
            return failure.what();
        }
        return "accepted";
    }
    std::string verdict_under(const Options& stricter) const {
        return verdict([](Answer&) {}, stricter);
    }
    Path along(std::vector<LinkId> links) const { return solved_.model.path_along(query_.source, std::move(links)); }

private:
    Graph graph_ = graph_from(kWays);
    Query query_ = query_of(graph_, "s", {"t"});
    const solve::Problem& problem_;
    Options options_;
    Solved solved_;
};

std::vector<std::string>& field_of(std::vector<Field>& fields, std::string_view name) {
    return std::ranges::find(fields, name, &Field::name)->values;
}

TEST(Verifiers, AllRejectAPathThatIsUnrealIllegalOrMisvalued) {
    const std::vector<std::pair<std::string_view, Options>> requests{
        {"pareto", {{"criteria", "cost,delay"}}},
        {"ranked", {{"criteria", "cost"}, {"k", "3"}}},
        {"disjoint", {{"criteria", "cost"}}},
        {"constrained", {{"minimize", "cost"}}},
        {"protect", {}},
        {"plan", {{"bandwidth", "5"}, {"duration", "60"}, {"earliest", "30"}}}};
    const Scratch scratch;
    const std::string tolls = scratch.write("nodes.csv", "node,cost\na,1\n").string();
    ASSERT_EQ(requests.size(), solve::problems().size());
    for (const auto& [problem, options] : requests) {
        SCOPED_TRACE(problem);
        const Doctor doctor(problem, options);
        // In each answer the first path is that of links 0 and 1.
        const auto first = [&](const std::function<void(Path&)>& spoil) {
            return doctor.verdict([&](Answer& a) { spoil(a.pairs.empty() ? a.paths.at(0) : a.pairs[0].paths[0]); });
        };
        EXPECT_THAT(first([](Path& p) { ++p.costs[0]; }), HasSubstr("is not the stated"));
        EXPECT_THAT(first([](Path& p) { p.costs.clear(); }), HasSubstr("lacks values"));
        EXPECT_THAT(first([](Path& p) { p.links = {1, 0}; }), HasSubstr("do not connect"));
        EXPECT_THAT(first([](Path& p) { p.links = {0}; }), HasSubstr("does not end at its target"));
        EXPECT_THAT(first([](Path& p) { p.links = {0, 4, 6}; }), HasSubstr("visits a node twice"));
        EXPECT_THAT(first([](Path& p) { p.links = {7}; }), HasSubstr("does not exist"));
        EXPECT_THAT(doctor.verdict_under({{"avoid", "a"}}), HasSubstr("avoided node"));
        if (problem != "plan") {  // whose table lacks the links that are left out
            EXPECT_THAT(doctor.verdict_under({{"avoid-link", "1"}}), HasSubstr("avoided link"));
            EXPECT_THAT(doctor.verdict_under({{"only", "provider=q"}}), HasSubstr("--only leaves out"));
            EXPECT_THAT(doctor.verdict_under({{"except", "srlg=g"}}), HasSubstr("--except leaves out"));
        }
        EXPECT_THAT(doctor.verdict_under({{"no-through", "a"}}), HasSubstr("only start or end"));
        EXPECT_THAT(doctor.verdict_under({{"nodes", tolls}}), HasSubstr("is not the stated"));
        EXPECT_THAT(first([](Path& p) { p.source = 1; }), HasSubstr("does not start at a source"));
        EXPECT_THAT(doctor.verdict_under({{"link-max", "delay=4"}}), HasSubstr("link that is left out"));
        EXPECT_THAT(doctor.verdict_under({{"min", "bandwidth=11"}}), HasSubstr("breaks --min bandwidth=11"));
    }
}

TEST(Verifiers, FindADominatedPathExactlyWhereComparingAllPairsDoes) {
    Random random(1, "fronts");
    int rejected = 0;
    constexpr int kRounds = 600;
    for (int round = 0; round < kRounds; ++round) {
        const solve::FrontCheck::Rules rules{2 + random.below(3), random.below(2) == 0, random.below(2) == 0};
        // Vectors with one total are a front, and one of them may be raised above that.
        std::vector<Path> paths(1 + random.below(60));
        for (Path& path : paths) {
            path.target = static_cast<NodeId>(random.below(3));
            path.costs.assign(rules.objectives, 1000);
            for (std::size_t d = 1; d < rules.objectives; ++d) path.costs[0] -= path.costs[d] = random.below(300);
        }
        paths[random.below(paths.size())].costs[0] += random.below(2) * 300;
        sort_best_first(paths);
        bool covered = false;
        for (const Path& a : paths) {
            for (const Path& b : paths) {
                covered |= &a != &b && (!rules.per_target || a.target == b.target) &&
                           covers(a.costs, b.costs, rules.objectives) && !(rules.ties && a.costs == b.costs);
            }
        }
        solve::FrontCheck check(PathReader{paths}, rules);
        const auto check_all = [&] {
            for (const Path& path : paths) check.verify(path);
        };
        if (covered) {
            ASSERT_THROW(check_all(), CheckFailed) << round;
        } else {
            ASSERT_NO_THROW(check_all()) << round;
        }
        rejected += covered ? 1 : 0;
    }
    EXPECT_THAT(rejected, testing::AllOf(testing::Gt(kRounds / 5), testing::Lt(kRounds * 4 / 5)));
}

TEST(Verifiers, RejectAPathPastItsQuerysLimitOrAgainstALinksWay) {
    Graph graph = graph_from(kWays);
    const solve::Problem& problem = solve::find_problem("ranked");
    const Request request{RankedOptions{{"cost"}, 1}, {}, {}, {{"delay", true}}};
    Query query = query_of(graph, "s", {"t"});
    const Model model = solve::build_model(problem, graph, request);
    const Answer answer{.paths = {model.path_along(query.source, {0, 1})}};
    query.bounds = {10};
    EXPECT_NO_THROW(verify(problem, model, request, query, answer));
    graph.directed = true;
    graph.ways = std::vector<Ways>(graph.link_count(), kBack);
    EXPECT_THROW(verify(problem, solve::build_model(problem, graph, request), request, query, answer), CheckFailed);
    query.bounds = {9};
    EXPECT_THROW(verify(problem, model, request, query, answer), CheckFailed);
}

TEST(Verifiers, Pareto) {
    const Doctor doctor("pareto", {{"criteria", "cost,delay"}});
    EXPECT_THAT(doctor.verdict([](Answer& a) { std::swap(a.paths[0], a.paths[1]); }), HasSubstr("not best first"));
    EXPECT_THAT(doctor.verdict([&](Answer& a) { a.paths.push_back(doctor.along({6})); }), HasSubstr("covers another"));
    EXPECT_THAT(doctor.verdict_under({{"max", "delay=9"}}), HasSubstr("breaks --max delay=9"));
}

TEST(Verifiers, Ranked) {
    const Doctor doctor("ranked", {{"criteria", "cost"}, {"k", "3"}});
    EXPECT_THAT(doctor.verdict([](Answer& a) { std::swap(a.paths[0], a.paths[1]); }), HasSubstr("not best first"));
    EXPECT_THAT(doctor.verdict([](Answer& a) { a.paths[2] = a.paths[1]; }), HasSubstr("listed twice"));
    EXPECT_THAT(doctor.verdict([&](Answer& a) { a.paths.push_back(doctor.along({6})); }), HasSubstr("more paths"));
}

TEST(Verifiers, Disjoint) {
    const Doctor doctor("disjoint", {{"criteria", "cost"}});  // two paths, without -k
    const auto second = [&](const std::vector<LinkId>& links) {
        return [&doctor, links](Answer& a) { a.paths[1] = doctor.along(links); };
    };
    EXPECT_THAT(doctor.verdict([](Answer& a) { a.paths.pop_back(); }), HasSubstr("not as many paths"));
    EXPECT_THAT(doctor.verdict(second({0, 5})), HasSubstr("share a link"));
    EXPECT_EQ(doctor.verdict(second({4, 5})), "accepted");
    EXPECT_THAT(doctor.verdict(second({4, 5}), {{"node-disjoint", ""}}), HasSubstr("share a node"));
    EXPECT_THAT(doctor.verdict_under({{"mode", "shortest"}}), HasSubstr("not equally good"));
}

TEST(Verifiers, Constrained) {
    const Doctor doctor("constrained", {{"minimize", "cost"}, {"max", "delay=9"}});
    EXPECT_THAT(doctor.verdict([&](Answer& a) {
        a.paths[0] = doctor.along({0, 1});
    }),
                HasSubstr("breaks --max delay=9"));
    EXPECT_THAT(doctor.verdict([&](Answer& a) { a.paths.push_back(doctor.along({6})); }), HasSubstr("not one path"));
}

TEST(Verifiers, Protect) {
    const Doctor doctor("protect", {});  // 2 shared for 4, 1 for 6, and none for 8
    EXPECT_THAT(doctor.verdict([](Answer& a) { --a.pairs[1].cost; }), HasSubstr("cost is not that of its paths"));
    EXPECT_THAT(doctor.verdict([](Answer& a) { --a.pairs[1].shared; }), HasSubstr("stated risks"));
    EXPECT_THAT(doctor.verdict([](Answer& a) { field_of(a.pairs[1].fields, "shared_risks") = {"h"}; }),
                HasSubstr("stated risks"));
    EXPECT_THAT(doctor.verdict([](Answer& a) { field_of(a.fields, "unavoidable_risks") = {"g"}; }),
                HasSubstr("called unavoidable"));
    EXPECT_THAT(doctor.verdict([](Answer& a) { std::swap(a.pairs[0], a.pairs[1]); }), HasSubstr("not a front"));
    EXPECT_THAT(doctor.verdict([](Answer& a) { a.pairs[1] = a.pairs[0]; }), HasSubstr("listed twice"));
    EXPECT_THAT(doctor.verdict_under({{"max-cost", "7"}}), HasSubstr("breaks --max-cost"));
    EXPECT_THAT(doctor.verdict_under({{"within", "1"}}), HasSubstr("shares more risks"));
    EXPECT_THAT(doctor.verdict_under({{"choose", "fewest"}}), HasSubstr("shares more risks"));
}

TEST(Verifiers, Plan) {
    // Through a from minute 30 at a price of 600, and through b at once for 1200.
    const Doctor doctor("plan", {{"bandwidth", "5"}, {"duration", "60"}, {"earliest", "0"}, {"latest", "90"}});
    const auto stating = [&](std::string_view name, const std::string& value) {
        return doctor.verdict([&](Answer& a) { field_of(a.paths[0].fields, name) = {value}; });
    };
    EXPECT_THAT(stating("start", "100"), HasSubstr("outside the window"));
    EXPECT_THAT(stating("start", "10"), HasSubstr("does not fit"));
    EXPECT_THAT(stating("start", "40"), HasSubstr("could start earlier"));
    EXPECT_THAT(stating("end", "80"), HasSubstr("does not last"));
    EXPECT_THAT(stating("price", "599"), HasSubstr("price is not as stated"));
    EXPECT_THAT(doctor.verdict([](Answer& a) { std::swap(a.paths[0], a.paths[1]); }), HasSubstr("not best first"));
    EXPECT_THAT(doctor.verdict([](Answer& a) { a.paths[1] = a.paths[0]; }), HasSubstr("listed twice"));
    EXPECT_THAT(doctor.verdict_under({{"bandwidth", "11"}}), HasSubstr("does not fit"));
    EXPECT_THAT(doctor.verdict_under({{"budget", "1000"}}), HasSubstr("breaks --budget"));
    EXPECT_THAT(doctor.verdict_under({{"exclude-provider", "q"}}), HasSubstr("provider that is left out"));
    EXPECT_THAT(doctor.verdict_under({{"weights", "delay=1"}}), HasSubstr("not best first"));
    EXPECT_THAT(doctor.verdict_under({{"k", "1"}}), HasSubstr("more paths"));
}

}  // namespace
}  // namespace paretopath::test
