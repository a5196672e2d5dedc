#include "paretopath/api/state.h"
#include "paretopath/graph/node_finder.h"
#include "paretopath/search/path_ranking.h"
#include "paretopath/solve/common_options.h"
#include "paretopath/solve/load.h"
#include "paretopath/solve/runner.h"

namespace paretopath {
namespace {

constexpr bool same(Status inner, Result::Status outer) { return static_cast<Result::Status>(inner) == outer; }
static_assert(same(Status::complete, Result::Status::complete) &&
              same(Status::approximate, Result::Status::approximate) &&
              same(Status::no_path, Result::Status::no_path) && same(Status::partial, Result::Status::partial) &&
              same(Status::unknown, Result::Status::unknown));

Details details_of(const std::vector<Field>& fields) {
    Details details;
    for (const Field& field : fields) details[field.name] = field.values;
    return details;
}

Route route_of(const Model& model, NodeId source, const Path& path) {
    Route route{.details = details_of(path.fields)};
    for (const NodeId node : nodes_along(model.graph, source, path.links))
        route.nodes.push_back(model.graph.nodes.name(node));
    for (const LinkId link : path.links) route.links.push_back(model.graph.position(link));
    for (std::size_t d = 0; d < model.criteria.size(); ++d) {
        const Criterion& criterion = model.criteria[d];
        if (d < model.objectives) route.values.push_back(criterion.value(path.costs[d]));
        (d < model.objectives ? route.exact : route.details[criterion.name])
            .push_back(criterion.value_text(path.costs[d]));
    }
    return route;
}

Request request_from(const Problem& problem, const Settings& settings, std::vector<OptionSpec> known) {
    for (const OptionSpec& spec : problem.all_options()) known.push_back(spec);
    known.insert(known.end(), {run_options().spec("threads"), run_options().spec("algorithm")});
    Options options = options_from(settings);
    options.require_known(known, problem.name);
    problem.check_honoured(problem.algorithm(options.text("algorithm", "auto")), problem.read(options), options);
    return problem.read(options);
}

}  // namespace

struct Search::State {
    State(const Problem& chosen, const Graph& graph, Request given)
        : problem(chosen),
          options(std::move(given)),
          model(build_model(problem, graph, options)),
          find_node(model.graph),
          runner(problem, problem.algorithm(options.search.algorithm), model, options,
                 options.search.threads.value_or(1)) {}

    const Problem& problem;
    Request options;
    Model model;
    NodeFinder find_node;
    Runner runner;
};

Search::Search(const std::string& problem, const Topology& topology, const Settings& settings) {
    const Problem& chosen = find_problem(problem);
    state_ = std::make_unique<State>(chosen, topology.state_->graph, request_from(chosen, settings, {}));
}

Search::Search(const std::string& problem, const std::filesystem::path& file, const Settings& settings) {
    const Problem& chosen = find_problem(problem);
    const Request options = request_from(chosen, settings, graph_options().specs());
    state_ = std::make_unique<State>(chosen, load_input(chosen, {&file, 1}, options), options);
}

Search::Search(Search&&) noexcept = default;
Search& Search::operator=(Search&&) noexcept = default;
Search::~Search() = default;

std::vector<std::string> Search::notes() const { return notes_on(state_->model); }

Result Search::run(const std::string& source, const std::vector<std::string>& targets) {
    Query query{state_->find_node(source), {}};
    for (const std::string& target : targets) query.targets.push_back(state_->find_node(target));
    check_query(state_->problem, state_->options, query, "the query");
    const Answer answer = state_->runner.solve(query);
    const auto route = [&](const Path& path) { return route_of(state_->model, query.source, path); };
    Result result{
        static_cast<Result::Status>(answer.status), answer.reason, {}, {}, details_of(answer.fields), answer.seconds};
    if (state_->options.search.stats) {
        for (const auto& field : kCountFields)
            result.details[std::string(field.name)] = {std::to_string(answer.work.*field.member)};
    }
    std::ranges::transform(answer.paths, std::back_inserter(result.paths), route);
    for (const Pair& pair : answer.pairs) {
        result.pairs.push_back({pair.shared, state_->model.criteria[0].value(pair.cost), route(pair.paths[0]),
                                route(pair.paths[1]), details_of(pair.fields)});
    }
    return result;
}

struct PathIterator::State {
    Model model;
    NodeId source = 0;
    PathRanking ranking;
};

PathIterator::PathIterator(const Topology& topology, const std::string& source, const std::string& target,
                           const Settings& settings)
    : state_(std::make_unique<State>()) {
    std::vector<OptionSpec> known{{"criteria", OptionSpec::single, "", ""}};
    for (const char* name : {"max", "min", "link-max", "link-min", "avoid"})
        known.push_back({name, OptionSpec::repeated, "", ""});
    const Options options = options_from(settings);
    options.require_known(known, "a path iterator");
    const Model& model = state_->model =
        build_model(find_problem("ranked"), topology.state_->graph, find_problem("ranked").read(options));
    const NodeFinder find_node(model.graph);
    state_->source = find_node(source);
    state_->ranking.prepare(model.network, model.objectives, model.limits);
    state_->ranking.start(state_->source, find_node(target));
}

PathIterator::PathIterator(PathIterator&&) noexcept = default;
PathIterator& PathIterator::operator=(PathIterator&&) noexcept = default;
PathIterator::~PathIterator() = default;

std::optional<Route> PathIterator::next() {
    if (state_->model.unmeetable || state_->model.avoids(state_->source)) return std::nullopt;
    const Allowance unlimited;
    Budget budget(unlimited);
    const std::optional<Path> path = state_->ranking.next(budget);
    if (budget.spent()) throw std::bad_alloc();
    return path ? std::optional(route_of(state_->model, state_->source, *path)) : std::nullopt;
}

}  // namespace paretopath
