#include <fmt/format.h>
#include <fmt/ranges.h>

#include "paretopath/generate/models.h"
#include "paretopath/market/simulation.h"
#include "paretopath/plan/services.h"
#include "tests/support/brute_force.h"
#include "tests/support/fixtures.h"

namespace paretopath::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string plan_field(const std::vector<Field>& fields, std::string_view name) {
    const auto field = std::ranges::find(fields, name, &Field::name);
    return field == fields.end() ? "absent" : field->values.at(0);
}

// Random services with reservations, and what is free of each in each minute.
struct MinuteByMinute {
    static constexpr int kMinutes = 60;

    explicit MinuteByMinute(Random& random) : graph(random_multigraph(random, 3, 3, 6)) {
        graph.columns[0].name = "cost";
        graph.columns[1].name = "delay";
        graph.columns[2].name = "energy";
        std::array<std::vector<std::int64_t>, 3> columns;
        StringsBuilder booked;
        for (LinkId link = 0; link < graph.link_count(); ++link) {
            const std::int64_t start = random.below(2) == 0 ? 0 : random.between(0, 20);
            const std::int64_t end = start + random.between(5, 40);
            columns[0].push_back(random.between(1, 4));
            columns[1].push_back(start);
            columns[2].push_back(end);
            std::fill_n(free.emplace_back().begin() + start, end - start, columns[0].back());
            std::string cell;
            for (std::uint64_t count = random.below(5); count > 0; --count) {
                const std::int64_t from = random.between(start, end - 1);
                const std::int64_t to = std::min(end, from + random.between(1, 6));
                for (std::int64_t minute = from; minute < to; ++minute) --free.back().at(minute);
                cell += fmt::format("{} {} 1000000 ", from * plan::kMinute, to * plan::kMinute);
            }
            booked.push_back(cell);
        }
        graph.set_column({.name = "bandwidth", .values = std::move(columns[0])});
        graph.set_column({.name = "start", .values = std::move(columns[1])});
        graph.set_column({.name = "end", .values = std::move(columns[2])});
        graph.set_column({.name = std::string(plan::kBookedColumn),
                          .values = std::vector(graph.link_count(), Column::kNoNumber),
                          .text = booked.finish()});
    }

    // For a bandwidth of 2.
    std::optional<int> first_start(const Links& path, int earliest, int latest, int duration) const {
        for (int start = earliest; start <= latest && start + duration <= kMinutes; ++start) {
            const auto fits = [&](LinkId link) {
                return *std::min_element(&free[link][start], &free[link][start] + duration) >= 2;
            };
            if (std::ranges::all_of(path, fits)) return start;
        }
        return std::nullopt;
    }

    Graph graph;
    std::vector<std::array<std::int64_t, kMinutes>> free;
};

// The model tries every minute, so this also shows Lemma 2: the steps' first instants are enough.
TEST(Plan, MatchesEveryPathAtEveryMinute) {
    Random random(1, "plan");
    int with_paths = 0;
    int with_later_start = 0;
    for (int round = 0; round < 500; ++round) {
        const MinuteByMinute model(random);
        const Graph& graph = model.graph;
        const auto draw = [&](int low, int high) { return static_cast<int>(random.between(low, high)); };
        const int earliest = draw(0, 10), latest = earliest + draw(0, 2) * draw(0, 12), duration = draw(1, 5);
        const int most_delay = round % 2 == 0 ? draw(1, 6) : 99, most_cost = round % 3 == 0 ? draw(1, 6) : 99;
        const int k = std::array{1, 3, 1000}.at(random.below(3)), weight = round % 5 == 0 ? draw(1, 3) : 0;
        const bool with_energy = round % 4 == 0;
        Options options{{"bandwidth", "2"}, {"criteria", with_energy ? "cost,delay,energy" : "cost,delay"}};
        for (const auto& [name, value] :
             {std::pair("earliest", earliest), {"latest", latest}, {"duration", duration}, {"k", k}})
            options.set(name, std::to_string(value));
        if (most_delay < 99) options.set("max", fmt::format("delay={}", most_delay));
        if (most_cost < 99) options.set("budget", std::to_string(most_cost * 2 * duration));
        if (weight > 0) options.set("weights", fmt::format("cost=1,delay={}", weight));

        std::vector<std::array<std::int64_t, 5>> all;  // weighted sum, the criteria, and the start
        std::optional<int> later;
        for (const Links& path : all_simple_paths(graph, 0, graph.nodes.count - 1)) {
            const std::int64_t cost = total(graph, "cost", path), delay = total(graph, "delay", path);
            if (cost > most_cost || delay > most_delay) continue;
            if (const auto start = model.first_start(path, earliest, latest, duration))
                all.push_back(
                    {cost + weight * delay, cost, delay, with_energy ? total(graph, "energy", path) : 0, *start});
            if (const auto start = model.first_start(path, latest + 1, 99, duration))
                later = std::min(later.value_or(99), *start);
        }
        std::ranges::sort(all);
        with_paths += all.empty() ? 0 : 1;
        with_later_start += all.empty() && later ? 1 : 0;
        for (const bool pareto : {true, false}) {
            std::vector<std::string> expected;
            for (auto path = all.begin(); path != all.end() && std::ssize(expected) < k; ++path) {
                const auto beats = [&](const auto& other) {
                    return std::equal(&other[0], &other[4], path->begin(), std::less_equal{});
                };
                if (pareto && std::any_of(all.begin(), path, beats)) continue;
                expected.push_back(fmt::format("{}", fmt::join(&(*path)[1], &(*path)[with_energy ? 4 : 3], " ")));
                if (pareto || expected.size() == 1) expected.back() += fmt::format(" at {}", (*path)[4]);
            }
            for (const char* algorithm : {"windows", "per-step"}) {
                options.set("mode", pareto ? "pareto" : "cheapest");
                options.set("algorithm", algorithm);
                const Solved solved = solve("plan", graph, {0, {graph.nodes.count - 1}}, options);
                std::vector<std::string> found = solved.values();
                for (std::size_t i = 0; i < found.size() && (pareto || i == 0); ++i)
                    found[i] += " at " + plan_field(solved.answer.paths[i].fields, "start");
                ASSERT_EQ(found, expected) << algorithm << " in round " << round;
                ASSERT_EQ(plan_field(solved.answer.fields, "next_start"),
                          all.empty() && later ? std::to_string(*later) : "absent");
            }
        }
    }
    EXPECT_GT(with_paths, 150);
    EXPECT_GT(with_later_start, 20);
}

TEST(Plan, OnALargeGraphABottleneckGivesTheFrontOfEachStepMerged) {
    Graph graph = generate("waxman", {{"nodes", "2600"}, {"assign", "backbone"}});
    assign(graph, "start=uniform(0,20,10)", 1);
    assign(graph, "end=uniform(25,95,10)", 1);
    Random random(1, "requests");
    for (const char* criteria : {"cost,delay,bandwidth", "bandwidth,delay"}) {
        for (const bool whole : {true, true, false}) {
            const std::vector<NodeId> ends = random.distinct(2, graph.nodes.count);
            const auto front_by = [&](const char* algorithm) {
                Options options{{"bandwidth", "200"}, {"duration", "10"},     {"earliest", "10"},
                                {"latest", "20"},     {"criteria", criteria}, {"algorithm", algorithm}};
                if (!whole) options.set("k", "6");
                const Solved solved = solve("plan", graph, {ends[0], {ends[1]}}, options);
                std::vector<std::string> found = solved.values();
                for (std::size_t i = 0; i < found.size(); ++i)
                    found[i] += " at " + plan_field(solved.answer.paths[i].fields, "start");
                return found;
            };
            const std::vector<std::string> expected = front_by("per-step");
            EXPECT_GT(expected.size(), 1);
            EXPECT_EQ(front_by("windows"), expected) << criteria;
        }
    }
}

Solved plan_offer(Options options) {
    const Graph graph = graph_from(
        "source,target,provider,bandwidth,delay,cost,start,end\n"
        "s,m,A,100,1,1,0,100\nm,t,B,100,9,1,50,100\nm,t,C,60,2,3,0,30\nx,y,A,1,1,1,0,1\n");
    for (const auto& [name, value] : {std::pair("bandwidth", "50"), {"duration", "10"}, {"earliest", "0"}}) {
        if (!options.has(name)) options.set(name, value);
    }
    return solve("plan", graph, query_of(graph, "s", {options.text("to", "t")}), options);
}

TEST(Plan, ChoosesProviders) {
    EXPECT_THAT(plan_offer({{"latest", "90"}}).values(), ElementsAre("2 10", "4 3"));
    EXPECT_THAT(plan_offer({{"latest", "90"}, {"exclude-provider", "b"}}).values(), ElementsAre("4 3"));
    EXPECT_THAT(plan_offer({{"latest", "90"}, {"provider", "A"}, {"provider", "B"}}).values(), ElementsAre("2 10"));
    EXPECT_THAT(refusal([] { plan_offer({{"exclude-provider", "D"}}); }), HasSubstr("no service is from 'D'"));
}

TEST(Plan, SaysWhyNothingFits) {
    const auto reason = [](const Options& options) { return plan_offer(options).answer.reason; };
    EXPECT_THAT(reason({{"to", "y"}}), HasSubstr("unreachable"));
    EXPECT_THAT(reason({{"provider", "A"}}), HasSubstr("chosen providers"));
    EXPECT_THAT(reason({{"bandwidth", "101"}}), HasSubstr("the widest path offers 100; no later start"));
    EXPECT_THAT(reason({{"duration", "40"}}), HasSubstr("in this window; the earliest later start that fits is 50"));
    EXPECT_THAT(reason({{"max", "delay=2"}}), HasSubstr("the best possible in this window is 3"));
    EXPECT_THAT(reason({{"budget", "1999"}, {"criteria", "delay"}}),
                HasSubstr("the lowest price in this window is 2000; the earliest later start that fits is 50"));
    EXPECT_THAT(reason({{"budget", "1999"}, {"max", "delay=3"}, {"latest", "90"}}), HasSubstr("not all at once"));
    EXPECT_THAT(reason({{"earliest", "100"}}), HasSubstr("valid at 100 or later"));
}

TEST(Plan, RefusesBadTimes) {
    const auto refused = [](const char* times) {
        return refusal([&] {
            const Graph graph = graph_from(
                std::string("source,target,bandwidth,delay,cost,start,end\ns,t,1,1,1,0,9\ns,t,1,1,1,") + times);
            solve("plan", graph, {0, {1}}, {{"bandwidth", "1"}, {"duration", "1"}, {"earliest", "0"}});
        });
    };
    EXPECT_THAT(refused("5,5\n"), HasSubstr("line 3: column 'end': '5' is not after the start"));
    EXPECT_THAT(refused(",5\n"), HasSubstr("line 3: column 'start': the time is missing"));
    EXPECT_THAT(refused("0,2026-03-01\n"), HasSubstr("line 3: column 'end': '2026-03-01' is a date"));
    EXPECT_THAT(refusal([] { plan_offer({{"earliest", "5"}, {"latest", "4"}}); }), HasSubstr("is before --earliest"));
}

TEST(Simulation, RequestsFollowThePapersModel) {
    generate::RequestStream stream(10, 1);
    constexpr int kCount = 20'000;
    std::array<double, 5> shares{};
    generate::StreamRequest r;
    for (int i = 0; i < kCount; ++i) {
        r = stream.next();
        ASSERT_TRUE(r.source != r.target && r.bandwidth >= 10 && r.bandwidth <= 500 && r.duration >= 1 &&
                    r.duration <= 720);
        ASSERT_TRUE(r.earliest >= r.arrival && r.earliest <= r.arrival + 21'600 && r.latest <= r.earliest + 60);
        const std::array events{r.bandwidth <= 100, r.duration <= 30, r.duration > 180, r.earliest - r.arrival <= 1440,
                                r.latest == r.earliest};
        for (std::size_t e = 0; e < events.size(); ++e) shares.at(e) += events.at(e) ? 1.0 / kCount : 0;
    }
    EXPECT_THAT(shares, testing::Pointwise(testing::DoubleNear(0.015), {0.6, 0.1, 0.2, 0.8, 0.5}));
    EXPECT_NEAR(static_cast<double>(r.arrival), kCount, 600);  // four standard deviations
}

TEST(Simulation, BothAlgorithmsSeeTheSameStream) {
    for (const char* number : {"1", "3", "5"}) {
        const Graph services = generate("services", {{"nodes", "12"}, {"graph-model", number}});
        Options options{{"k", "3"}, {"mode", *number == '3' ? "cheapest" : "pareto"}};
        if (*number == '1') options.set("max", "delay=6.67");
        if (*number == '5') options.set("criteria", "cost,delay,energy");
        const Request request = solve::find_problem("plan").read(options);
        const Model model = solve::build_model(solve::find_problem("plan"), services, request);
        const auto ours = market::simulate_market(model, request.own<PlanOptions>(), {.requests = 400});
        const auto theirs =
            market::simulate_market(model, request.own<PlanOptions>(),
                                    {.requests = 400, .make_planner = plan::baselines::make_per_step_planner});
        for (std::size_t i = 0; i < ours.size(); ++i)
            ASSERT_EQ(std::tie(ours[i].digest, ours[i].accepted, ours[i].steps),
                      std::tie(theirs[i].digest, theirs[i].accepted, theirs[i].steps));
        EXPECT_GT(std::ranges::count(ours, true, &market::RequestOutcome::accepted), 300);
        EXPECT_EQ(std::ranges::any_of(ours, [](const market::RequestOutcome& o) { return o.pareto_paths < o.paths; }),
                  *number == '3');
    }
}

// Every request takes 10 or more, so 500 can never serve more than 50 at once.
TEST(Simulation, BookingsUseTheBandwidthUp) {
    const Graph graph = graph_from("source,target,bandwidth,delay,cost,start,end\ns,t,500,1,1,0,30000\n");
    const auto outcomes = market::simulate_market(
        solve::build_model(solve::find_problem("plan"), graph, {PlanOptions{}}), {}, {.requests = 2000});
    std::vector<std::int64_t> booked(30'000);
    for (const market::RequestOutcome& outcome : outcomes) {
        const generate::StreamRequest& r = outcome.request;
        std::int64_t start = r.earliest;
        while (start <= r.latest && *std::max_element(&booked[start], &booked[start + r.duration]) + r.bandwidth > 500)
            ++start;
        ASSERT_EQ(outcome.accepted, start <= r.latest);
        for (std::int64_t t = start; outcome.accepted && t < start + r.duration; ++t) booked[t] += r.bandwidth;
    }
    EXPECT_GT(std::ranges::count(outcomes, false, &market::RequestOutcome::accepted), 500);
}

}  // namespace
}  // namespace paretopath::test
