// paretopath.h: turns settings into structs and names into indices, and calls typed.h.
#include <cmath>

#include "paretopath/api/state.h"
#include "paretopath/base/error.h"
#include "paretopath/base/system/machine.h"
#include "paretopath/graph/products.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/paretopath.h"
#include "paretopath/settings.h"
#include "paretopath/solve/load.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/problems/problems.h"

namespace paretopath {
namespace {

static_assert(typed::has_the_values_of<Result::Status, typed::Result::Status>());

// Adds the options of running a search that this header takes.
std::vector<OptionSpec> run_specs(std::vector<OptionSpec> specs = {}) {
    specs.insert(specs.end(), {solve::run_options().spec("threads"), solve::run_options().spec("algorithm")});
    return specs;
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
    return Topology(std::make_shared<State>(State{typed::Topology::join(files, typed::parse_graph_options(settings))}));
}

Topology Topology::from_links(const std::vector<std::string>& columns, const std::vector<LinkRow>& links,
                              const Settings& settings) {
    std::vector<OptionSpec> known = typed::adjusting_specs();
    known.push_back(solve::graph_options().spec("directed"));
    const GraphOptions options =
        solve::graph_options().read(typed::options_among(known, settings, "a topology from links"));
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
    return Topology(std::make_shared<State>(State{typed::generate_topology(model, settings)}));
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
    const Request request = typed::request_of(problem, settings, run_specs());
    state_ = std::make_unique<State>(State{{*topology.state_, request.problem, request.search}});
}

Search::Search(const std::string& problem, const std::filesystem::path& file, const Settings& settings) {
    const Request request = typed::request_of(problem, settings, run_specs(solve::graph_options().specs()));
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
    const typed::Topology& topology = state_->search.topology();
    const auto indices = [&](const std::vector<std::string>& names) {
        std::vector<typed::NodeIndex> nodes;
        nodes.reserve(names.size());
        for (const std::string& name : names) nodes.push_back(topology.node(name));
        return nodes;
    };
    const std::vector<typed::NodeIndex> from = indices(sources);
    const typed::Result found =
        state_->search.run(typed::parse_endpoints(from, indices(targets), limits), {.keep_table = true});
    Result result{
        static_cast<Result::Status>(found.status), found.reason, {}, {}, by_name(found.details), found.seconds};
    result.sets = found.sets;
    const auto add = [&](const typed::Route& route) { result.paths.push_back(by_name(topology, route)); };
    std::ranges::for_each(found.paths, add);
    if (found.table) found.table->for_each(add);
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
    const Request request = problem.read(typed::options_among(known, settings, "a path iterator"));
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
