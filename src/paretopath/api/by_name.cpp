// paretopath.h: turns settings into structs and names into indices, and calls typed.h.
#include <cmath>

#include "paretopath/api/state.h"
#include "paretopath/base/error.h"
#include "paretopath/base/system/machine.h"
#include "paretopath/graph/products.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/paretopath.h"
#include "paretopath/solve/load.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/problems/problems.h"

namespace paretopath {
namespace {

Options options_from(const Settings& settings) {
    Options options;
    for (const auto& [name, value] : settings) options.add(name, value);
    return options;
}

Options options_among(const std::vector<OptionSpec>& known, const Settings& settings, std::string_view owner) {
    Options options = options_from(settings);
    options.require_known(known, owner);
    return options;
}

Request request_of(const std::string& name, const Settings& settings, std::vector<OptionSpec> known) {
    const solve::Problem& problem = solve::find_problem(name);
    for (const OptionSpec& spec : problem.all_options()) known.push_back(spec);
    known.insert(known.end(), {solve::run_options().spec("threads"), solve::run_options().spec("algorithm")});
    const Options options = options_among(known, settings, problem.name);
    Request request = problem.read(options);
    problem.check_honoured(problem.algorithm(request.search.algorithm), request, options);
    return request;
}

Result::Status by_name(typed::Result::Status status) {
    switch (status) {
        case typed::Result::Status::complete: return Result::Status::complete;
        case typed::Result::Status::approximate: return Result::Status::approximate;
        case typed::Result::Status::no_path: return Result::Status::no_path;
        case typed::Result::Status::partial: return Result::Status::partial;
        case typed::Result::Status::unknown: break;
    }
    return Result::Status::unknown;
}

Details by_name(const typed::Details& details) {
    Details texts;
    for (const auto& [name, detail] : details) texts[name] = detail.text;
    return texts;
}

Route by_name(const typed::Topology& topology, const typed::Route& route) {
    Route named{.links = route.links, .values = route.values, .details = by_name(route.details)};
    for (const typed::NodeIndex node : route.nodes) named.nodes.push_back(topology.name(node));
    for (std::size_t c = 0; c < route.values.size(); ++c) {
        const double value = route.values[c];
        named.exact.push_back(route.exact[c]      ? route.exact[c]->text()
                              : std::isinf(value) ? "null"
                                                  : product_text(value));
    }
    return named;
}

}  // namespace

struct Topology::State : typed::Topology {};

Topology Topology::read(const std::filesystem::path& file, const Settings& settings) { return join({file}, settings); }

Topology Topology::join(const std::vector<std::filesystem::path>& files, const Settings& settings) {
    const Options options = options_among(solve::graph_options().specs(), settings, "reading a topology");
    return Topology(std::make_shared<State>(State{typed::Topology::join(files, solve::graph_options().read(options))}));
}

Topology Topology::from_links(const std::vector<std::string>& columns, const std::vector<LinkRow>& links,
                              const Settings& settings) {
    std::vector<OptionSpec> known = solve::graph_options().specs();
    const std::vector<OptionSpec> of_files = solve::read_options().specs();
    std::erase_if(known, [&](const OptionSpec& s) {
        return s.name != "directed" && std::ranges::count(of_files, s.name, &OptionSpec::name) > 0;
    });
    const GraphOptions options = solve::graph_options().read(options_among(known, settings, "a topology from links"));
    io::GraphBuilder builder("the links");
    builder.set_directed(options.directed);
    for (std::size_t c = 0; c < columns.size(); ++c) {
        if (builder.column(columns[c]) != c) fail("the links: two columns are named '{}'", columns[c]);
    }
    for (const LinkRow& link : links) {
        const std::size_t row = builder.link_count() + 1;
        if (link.values.size() != columns.size())
            fail_at("the links", row, "{} values for {} columns", link.values.size(), columns.size());
        builder.at_line(row);
        const NodeId tail = builder.node(link.source);
        builder.link(tail, builder.node(link.target));
        for (std::size_t c = 0; c < columns.size(); ++c) builder.cell(c, link.values[c]);
    }
    return Topology(std::make_shared<State>(State{typed::topology_of(solve::adjust_graph(builder.finish(), options))}));
}

Topology Topology::generate(const std::string& model, const Settings& settings) {
    return Topology(
        std::make_shared<State>(State{typed::topology_of(solve::generate_adjusted(model, options_from(settings)))}));
}

std::vector<std::string> Topology::write(const std::filesystem::path& file) const { return state_->write(file); }
std::size_t Topology::node_count() const { return state_->node_count(); }
std::size_t Topology::link_count() const { return state_->link_count(); }
bool Topology::directed() const { return state_->directed(); }
std::vector<std::string> Topology::columns() const { return state_->columns(); }

struct Search::State {
    typed::Search search;
};

Search::Search(const std::string& problem, const Topology& topology, const Settings& settings) {
    const Request request = request_of(problem, settings, {});
    state_ = std::make_unique<State>(State{{*topology.state_, request.problem, request.search}});
}

Search::Search(const std::string& problem, const std::filesystem::path& file, const Settings& settings) {
    const Request request = request_of(problem, settings, solve::graph_options().specs());
    state_ = std::make_unique<State>(State{{file, request.problem, request.search, request.graph}});
}

Search::Search(Search&&) noexcept = default;
Search& Search::operator=(Search&&) noexcept = default;
Search::~Search() = default;

std::vector<std::string> Search::notes() const { return state_->search.notes(); }

Result Search::run(const std::string& source, const std::vector<std::string>& targets) {
    return run_from({source}, targets);
}

Result Search::run_from(const std::vector<std::string>& sources, const std::vector<std::string>& targets,
                        const Settings& limits) {
    if (sources.empty()) fail("the query: a source is missing");
    const typed::Topology& topology = state_->search.topology();
    typed::Endpoints query{topology.node(sources[0]), {}};
    for (const std::string& source : std::span(sources).subspan(1))
        query.other_sources.push_back(topology.node(source));
    for (const std::string& target : targets) query.targets.push_back(topology.node(target));
    if (!limits.empty()) {
        const auto& known = solve::limit_options();
        SearchOptions own = known.read(options_among({known.spec("max"), known.spec("min")}, limits, "a query"));
        query.max = std::move(own.max);
        query.min = std::move(own.min);
    }
    const typed::Result found = state_->search.run(query);
    Result result{by_name(found.status), found.reason, {}, {}, by_name(found.details), found.seconds};
    for (const typed::Route& route : found.paths) result.paths.push_back(by_name(topology, route));
    for (const typed::RoutePair& pair : found.pairs) {
        result.pairs.push_back({pair.shared, pair.cost, by_name(topology, pair.first), by_name(topology, pair.second),
                                by_name(pair.details)});
    }
    return result;
}

struct PathIterator::State {
    typed::Topology topology;
    typed::PathIterator paths;
};

PathIterator::PathIterator(const Topology& topology, const std::string& source, const std::string& target,
                           const Settings& settings) {
    const solve::Problem& problem = solve::find_problem("ranked");
    std::vector<OptionSpec> known = solve::limit_options().specs();
    known.push_back(problem.options.spec("criteria"));
    const Request request = problem.read(options_among(known, settings, "a path iterator"));
    const typed::Topology& held = *topology.state_;
    state_ = std::make_unique<State>(State{
        held, {held, held.node(source), held.node(target), request.own<RankedOptions>().criteria, request.search}});
}

PathIterator::PathIterator(PathIterator&&) noexcept = default;
PathIterator& PathIterator::operator=(PathIterator&&) noexcept = default;
PathIterator::~PathIterator() = default;

std::optional<Route> PathIterator::next() {
    const std::optional<typed::Route> route = state_->paths.next();
    return route ? std::optional(by_name(state_->topology, *route)) : std::nullopt;
}

std::string v1::version() { return std::string(build_info().version); }

}  // namespace paretopath
