// Every search under routing options drawn at random, against a listing of all simple paths. One runner answers several
// queries, so that nothing of one may be left for the next.
#include <set>

#include "paretopath/search/path_reader.h"
#include "tests/solve/routing_case.h"

namespace paretopath::test::routing {
namespace {

using Vector = std::vector<std::int64_t>;
using Vectors = std::vector<Vector>;

struct Trial {
    ProblemOptions problem;
    std::vector<const char*> algorithms;
    std::function<Vectors(const std::vector<Listed>&)> expected;
    std::function<Vectors(const Model&, const Answer&)> found;
    bool takes_limits_on_sums = true;
};

// Lower is better in each.
Vectors values_found(const Model& model, const Answer& answer) {
    Vectors all;
    for (const Path& path : PathReader(answer)) {
        Vector& values = all.emplace_back();
        for (std::uint32_t d = 0; d < model.objectives; ++d) {
            const double value = model.criteria_in(answer)[d].value(path.costs[d]);
            values.push_back(model.criteria[d].bottleneck() ? -std::llround(std::min<double>(value, Listed::kNoWidth))
                                                            : std::llround(value));
        }
    }
    return all;
}

Vectors sorted_values(const std::vector<Listed>& paths, bool with_width) {
    Vectors all;
    for (const Listed& path : paths)
        all.push_back(with_width ? Vector{path.cost, path.delay, -path.width} : Vector{path.cost, path.delay});
    std::ranges::sort(all);
    return all;
}

Vectors undominated(const Vectors& sorted, bool ties = false) {
    Vectors front;
    for (const Vector& values : sorted) {
        const auto beats = [&](const Vector& other) {
            return std::ranges::equal(other, values, std::less_equal{}) && !(ties && other == values);
        };
        if (std::ranges::none_of(front, beats)) front.push_back(values);
    }
    return front;
}

Vectors first_of(Vectors all, std::size_t count) {
    all.resize(std::min(all.size(), count));
    return all;
}

// Calls visit(a, b, shared links) for each two paths from one source, and for each path with itself.
template <class Visit>
void for_each_pair(const std::vector<Listed>& paths, const Visit& visit) {
    for (auto a = paths.begin(); a != paths.end(); ++a) {
        for (auto b = a; b != paths.end(); ++b) {
            if (a->source == b->source)
                visit(*a, *b, std::ranges::count_if(a->links, [&](LinkId link) {
                    return std::ranges::count(b->links, link) > 0;
                }));
        }
    }
}

void run_trial(const Trial& trial, int rounds) {
    const solve::Problem& problem = solve::problem_for(trial.problem);
    Random random(1, problem.name);
    const auto* pareto = std::get_if<ParetoOptions>(&trial.problem);
    int with_paths = 0;
    for (int round = 0; round < rounds; ++round) {
        RoutingCase drawn(random);
        if (!trial.takes_limits_on_sums)
            std::erase_if(drawn.query_limits, [](const QueryLimit& limit) { return limit.upper; });
        const Request request = drawn.request(trial.problem);
        const Model model = solve::build_model(problem, drawn.graph, request);
        for (const char* algorithm : trial.algorithms) {
            solve::Runner runner(problem, problem.algorithm(algorithm), model, request, 1);
            for (int turn = 0; turn < 4; ++turn) {
                Query query = drawn.draw_query(random, problem.many_targets);
                if (solve::searches_to_all(request)) query.targets.clear();
                const Answer answer = runner.solve(query);
                for (NodeId node = 0; solve::searches_to_all(request) && node < model.graph.nodes.count; ++node)
                    query.targets.push_back(node);
                const Vectors expected = trial.expected(drawn.allowed(query));
                ASSERT_EQ(trial.found(model, answer), expected)
                    << algorithm << " in round " << round << ", turn " << turn;
                const bool thinned = pareto != nullptr && pareto->epsilon && answer.status == Status::approximate;
                ASSERT_EQ(thinned ? Status::complete : answer.status,
                          expected.empty() ? Status::no_path : Status::complete);
                with_paths += expected.empty() ? 0 : 1;
            }
        }
    }
    EXPECT_GT(with_paths, rounds);
}

const std::vector<Measure> kTwoSums{"cost", "delay"};
const std::vector<Measure> kSumsAndWidth{"cost", "delay", {"width", Kind::min}};

TEST(RoutingOptions, Pareto) {
    using enum ParetoOptions::Strategy;
    const auto front = [](const std::vector<Listed>& paths) { return undominated(sorted_values(paths, true)); };
    run_trial({ParetoOptions{kSumsAndWidth}, {"astar", "bmt", "bmt-parallel", "pareto-bfs"}, front, values_found}, 100);
    for (const auto strategy : {halves, forward, bands, zones})
        run_trial({ParetoOptions{.criteria = kSumsAndWidth, .strategy = strategy}, {"astar"}, front, values_found}, 50);
    run_trial({ParetoOptions{.criteria = kSumsAndWidth, .contract = When::always}, {"astar"}, front, values_found}, 50);
}

TEST(RoutingOptions, ParetoWithTies) {
    const auto tied = [](const std::vector<Listed>& paths) { return undominated(sorted_values(paths, false), true); };
    run_trial({ParetoOptions{.criteria = kTwoSums, .ties = true}, {"astar"}, tied, values_found}, 100);
    const auto with_width = [](const std::vector<Listed>& paths) {
        return undominated(sorted_values(paths, true), true);
    };
    run_trial({ParetoOptions{.criteria = kSumsAndWidth, .ties = true}, {"astar"}, with_width, values_found}, 100);
}

// The values are small whole numbers, so this factor matches no other vector, and the whole front must stay.
TEST(RoutingOptions, ParetoWithATinyEpsilon) {
    const auto front = [](const std::vector<Listed>& paths) { return undominated(sorted_values(paths, true)); };
    run_trial({ParetoOptions{.criteria = kSumsAndWidth, .epsilon = 0.001}, {"astar"}, front, values_found}, 150);
}

TEST(RoutingOptions, ParetoForEachTarget) {
    using enum ParetoOptions::Fronts;
    for (const bool ties : {false, true}) {
        const auto fronts = [&](const std::vector<Listed>& paths) {
            std::map<NodeId, std::vector<Listed>> by_target;
            for (const Listed& path : paths) by_target[path.target].push_back(path);
            Vectors all;
            for (const auto& [target, some] : by_target)
                std::ranges::copy(undominated(sorted_values(some, true), ties), std::back_inserter(all));
            std::ranges::sort(all);
            return all;
        };
        for (const auto kind : {per_target, to_all})
            run_trial({ParetoOptions{.criteria = kSumsAndWidth, .fronts = kind, .ties = ties},
                       {"astar"},
                       fronts,
                       values_found},
                      60);
    }
}

TEST(RoutingOptions, Ranked) {
    const auto best = [](const std::vector<Listed>& paths) { return first_of(sorted_values(paths, false), 5); };
    run_trial({RankedOptions{kTwoSums, 5}, {"postponed"}, best, values_found}, 100);
    run_trial({RankedOptions{kTwoSums, 5}, {"yen"}, best, values_found, false}, 50);
}

TEST(RoutingOptions, Constrained) {
    const auto cheapest = [](const std::vector<Listed>& paths) {
        return paths.empty() ? Vectors{} : Vectors{{sorted_values(paths, false)[0][0]}};
    };
    run_trial({ConstrainedOptions{"cost"}, {"exact"}, cheapest, values_found}, 100);
}

TEST(RoutingOptions, Disjoint) {
    const auto best_total = [](const std::vector<Listed>& paths) {
        std::set<Vector> totals;
        for_each_pair(paths, [&](const Listed& a, const Listed& b, std::int64_t shared) {
            if (shared == 0) totals.insert({a.cost + b.cost, a.delay + b.delay});
        });
        return first_of({totals.begin(), totals.end()}, 1);
    };
    const auto total_found = [](const Model& model, const Answer& answer) {
        const Vectors values = values_found(model, answer);
        return values.size() < 2 ? values : Vectors{{values[0][0] + values[1][0], values[0][1] + values[1][1]}};
    };
    run_trial({DisjointOptions{kTwoSums}, {"flow"}, best_total, total_found, false}, 150);
}

TEST(RoutingOptions, Protect) {
    const auto front = [](const std::vector<Listed>& paths) {
        std::set<Vector> points;
        for_each_pair(paths, [&](const Listed& a, const Listed& b, std::int64_t shared) {
            points.insert({a.cost + b.cost, shared});
        });
        return undominated({points.begin(), points.end()});
    };
    const auto points_found = [](const Model& /*model*/, const Answer& answer) {
        Vectors points;
        for (const Pair& pair : answer.pairs) points.push_back({static_cast<std::int64_t>(pair.cost), pair.shared});
        return points;
    };
    run_trial({ProtectOptions{}, {"exact", "branching", "partners", "brra"}, front, points_found}, 100);
    run_trial({ProtectOptions{}, {"labels"}, front, points_found, false}, 50);
}

TEST(RoutingOptions, Plan) {
    PlanOptions options{.bandwidth = 1, .duration = std::chrono::minutes(1), .earliest = Moment{}, .k = 2};
    const auto front = [](const std::vector<Listed>& paths) {
        return first_of(undominated(sorted_values(paths, false)), 2);
    };
    run_trial({options, {"windows", "per-step"}, front, values_found}, 100);
    options.mode = PlanOptions::Mode::cheapest;
    const auto best = [](const std::vector<Listed>& paths) { return first_of(sorted_values(paths, false), 2); };
    run_trial({options, {"windows", "per-step"}, best, values_found}, 50);
}

}  // namespace
}  // namespace paretopath::test::routing
