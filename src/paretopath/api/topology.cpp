#include "paretopath/api/state.h"
#include "paretopath/base/error.h"
#include "paretopath/base/storage/archive.h"
#include "paretopath/generate/models.h"
#include "paretopath/io/array_graph.h"
#include "paretopath/io/binary_graph.h"
#include "paretopath/io/graph_files.h"
#include "paretopath/solve/load.h"
#include "paretopath/solve/options/common_options.h"

namespace paretopath::typed {
namespace {

// The version of the binary graph whose fields to_bytes() writes, followed by the places in the file that messages
// name.
constexpr std::uint64_t kBytesVersion = 3;

void check_without_a_file(const GraphOptions& options, std::string_view what) {
    solve::graph_options().check(options);
    const Options of_reading = solve::read_options().set_in(options);
    if (!of_reading.values().empty())
        fail("{} is for a graph file, not for {}", dashed(of_reading.values().begin()->first), what);
}

}  // namespace

Topology Topology::from_arrays(const LinkArrays& links, const GraphOptions& options) {
    GraphOptions afterwards = options;
    afterwards.directed = false;
    check_without_a_file(afterwards, "arrays");
    return topology_of(solve::adjust_graph(io::graph_from_arrays(links, options.directed), afterwards));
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

Topology Topology::adjusted(const GraphOptions& options) const {
    check_without_a_file(options, "adjusting a graph");
    return topology_of(solve::adjust_graph(state_->graph, options));
}

std::string Topology::to_bytes() const {
    const Graph& graph = state_->graph;
    std::string bytes;
    ArchiveWriter archive([&](std::string_view more) { bytes += more; });
    archive(kBytesVersion, graph.file, graph, graph.notes);
    for (const Column& column : graph.columns) archive(column.file, column.lines);
    return bytes;
}

Topology Topology::from_bytes(std::string_view bytes, const std::string& name) {
    ArchiveReader archive(std::vector<char>(bytes.begin(), bytes.end()), name);
    std::uint64_t version = 0;
    archive(version);
    if (version > kBytesVersion)
        fail("{}'s graph has version {}, and this release reads up to {}", name, version, kBytesVersion);
    std::string file;
    archive(file);
    Graph graph = io::unpack_graph(archive, file, version);
    archive(graph.notes);
    for (Column& column : graph.columns) {
        archive(column.file, column.lines);
        archive.require(column.lines.empty() || column.lines.size() == graph.link_count());
    }
    return topology_of(std::move(graph));
}

std::vector<Link> Topology::links() const {
    const Graph& graph = state_->graph;
    std::vector<Link> links(graph.link_count());
    for (LinkId link = 0; link < graph.link_count(); ++link)
        links[link] = {graph.tail[link], graph.head[link], graph.position(link), (graph.ways_of(link) & kBack) != 0};
    return links;
}

std::optional<std::uint64_t> Topology::first_number() const {
    const Nodes& nodes = state_->graph.nodes;
    return nodes.names.empty() ? std::optional<std::uint64_t>(nodes.first_number) : std::nullopt;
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
