#include "paretopath/api/state.h"
#include "paretopath/base/error.h"
#include "paretopath/generate/models.h"
#include "paretopath/io/array_graph.h"
#include "paretopath/io/graph_files.h"
#include "paretopath/solve/load.h"
#include "paretopath/solve/options/common_options.h"

namespace paretopath::typed {
namespace {

void check_without_a_file(const GraphOptions& options, std::string_view what) {
    solve::graph_options().check(options);
    const Options of_reading = solve::read_options().set_in(options);
    if (!of_reading.values().empty())
        fail("{} is for a graph file, not for {}", dashed(of_reading.values().begin()->first), what);
}

}  // namespace

Topology Topology::from_arrays(const LinkArrays& links, const GraphOptions& options) {
    GraphOptions afterwards = options;
    const bool one_way = std::exchange(afterwards.directed, false);
    check_without_a_file(afterwards, "arrays");
    return topology_of(solve::adjust_graph(io::graph_from_arrays(links, one_way), afterwards));
}

Topology Topology::read(const std::filesystem::path& file, const GraphOptions& options) {
    return join({file}, options);
}

Topology Topology::join(const std::vector<std::filesystem::path>& files, const GraphOptions& options) {
    solve::graph_options().check(options);
    return topology_of(solve::load_graph(files, options));
}

Topology Topology::generate(const std::string& model, const GeneratorOptions& options, const GraphOptions& afterwards) {
    solve::check_generator_options(model, options);
    check_without_a_file(afterwards, "a generated graph");
    return topology_of(solve::adjust_graph(generate::generate(model, options), afterwards));
}

std::vector<std::string> Topology::write(const std::filesystem::path& file) const {
    return io::write_graph(state_->graph, file);
}
std::size_t Topology::node_count() const { return state_->graph.nodes.count; }
std::size_t Topology::link_count() const { return state_->graph.link_count(); }
bool Topology::directed() const { return state_->graph.directed; }

std::vector<std::string> Topology::columns() const {
    std::vector<std::string> names;
    for (const Column& column : state_->graph.columns) names.push_back(column.name);
    return names;
}

NodeIndex Topology::node(std::string_view name_or_label) const {
    std::call_once(state_->finder_built, [&] { state_->finder.emplace(state_->graph); });
    return (*state_->finder)(name_or_label);
}

std::string Topology::name(NodeIndex node) const { return state_->graph.nodes.name(state_->graph.node_at(node)); }

}  // namespace paretopath::typed
