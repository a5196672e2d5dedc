// Graphs: from arrays, files, generators and pickles.
#include <variant>

#include "paretopath/api/state.h"
#include "paretopath/base/storage/archive.h"
#include "paretopath/io/binary_graph.h"
#include "paretopath/solve/load.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/runner.h"
#include "python/binding/binding.h"

namespace paretopath::python {
namespace {

using typed::Topology;
using NumpyColumn = nb::ndarray<nb::ro, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Texts = std::vector<std::string>;

// That of the binary graph whose fields a pickle holds, followed by the places in the file that messages name.
constexpr std::uint64_t kPickleVersion = 3;

template <class First, class... Others>
ArrayOfAny<First, Others...> view_as(const NumpyColumn& array, std::type_identity<ArrayOfAny<First, Others...>>) {
    std::optional<ArrayOfAny<First, Others...>> view;
    const auto consider = [&]<class T>(std::type_identity<T>) {
        if (array.dtype() == nb::dtype<T>()) view = std::span(static_cast<const T*>(array.data()), array.size());
    };
    consider(std::type_identity<First>{});
    (consider(std::type_identity<Others>{}), ...);
    if (!view) fail("the arrays: one has an unsupported type");
    return *view;
}

Topology from_arrays(const NumpyColumn& sources, const NumpyColumn& targets, std::optional<std::size_t> node_count,
                     const Texts& names, const std::vector<std::pair<std::string, NumpyColumn>>& numbers,
                     const std::vector<std::pair<std::string, Texts>>& texts, bool directed) {
    const std::type_identity<IntegerArray> integers;
    LinkArrays links{view_as(sources, integers), view_as(targets, integers), {}, node_count, {}, names};
    for (const auto& [name, array] : numbers)
        links.columns.push_back({name, view_as(array, std::type_identity<NumberArray>{})});
    for (const auto& [name, cells] : texts) links.texts.push_back({name, cells});
    const ReleasedGil released;
    return Topology::from_arrays(links, {.directed = directed});
}

Topology read_files(const std::vector<std::filesystem::path>& files, const Settings& settings) {
    return Topology::join(files, solve::graph_options().read(options_for("read", settings)));
}

// What a market offers depends on the request.
Topology read_for_plan(const std::filesystem::path& file, const Settings& settings) {
    return typed::topology_of(
        solve::load_input(solve::find_problem("plan"), {&file, 1}, request_for("plan", settings)));
}

Topology generated(const std::string& model, const Settings& settings) {
    return typed::topology_of(solve::generate_adjusted(model, options_for("generate", settings)));
}

Topology adjusted(const Topology& topology, const Settings& settings) {
    return typed::topology_of(
        solve::adjust_graph(topology.state().graph, solve::graph_options().read(options_for("adjust", settings))));
}

nb::bytes pickled(const Topology& topology) {
    const Graph& graph = topology.state().graph;
    std::string bytes;
    ArchiveWriter archive([&](std::string_view more) { bytes += more; });
    archive(kPickleVersion, graph.file, graph, graph.notes);
    for (const Column& column : graph.columns) archive(column.file, column.lines);
    return nb::bytes(bytes.data(), bytes.size());
}

Topology unpickled(const nb::bytes& bytes) {
    ArchiveReader archive(std::vector<char>(bytes.c_str(), bytes.c_str() + bytes.size()), "the pickle");
    std::uint64_t version = 0;
    archive(version);
    if (version > kPickleVersion)
        fail("the pickle's graph has version {}, and this release reads up to {}", version, kPickleVersion);
    std::string file;
    archive(file);
    Graph graph = io::unpack_graph(archive, file, version);
    archive(graph.notes);
    for (Column& column : graph.columns) {
        archive(column.file, column.lines);
        archive.require(column.lines.empty() || column.lines.size() == graph.link_count());
    }
    return typed::topology_of(std::move(graph));
}

// A row for each link: its tail, its head, its position in the input, and whether it leads back too.
auto link_table(const Topology& topology) {
    const Graph& graph = topology.state().graph;
    std::vector<std::int64_t> cells;
    for (LinkId link = 0; link < graph.link_count(); ++link)
        cells.insert(cells.end(),
                     {graph.tail[link], graph.head[link], graph.position(link), (graph.ways_of(link) & kBack) != 0});
    return numpy_array(std::move(cells), {graph.link_count(), 4});
}

// Nothing if the nodes have names.
std::optional<std::uint64_t> first_number(const Topology& topology) {
    const Nodes& nodes = topology.state().graph.nodes;
    return nodes.names.empty() ? std::optional(nodes.first_number) : std::nullopt;
}

Texts node_names(const Topology& topology) {
    Texts names;
    for (NodeId node = 0; node < topology.node_count(); ++node) names.push_back(topology.name(node));
    return names;
}

}  // namespace

void bind_topology(nb::module_& module) {
    nb::class_<Topology>(module, "Topology")
        .def_static("from_arrays", from_arrays)
        .def_static("read", read_files, WithoutGil())
        .def_static("read_for_plan", read_for_plan, WithoutGil())
        .def_static("generate", generated, WithoutGil())
        .def_static("from_bytes", unpickled)
        .def("to_bytes", pickled)
        .def("adjusted", adjusted, WithoutGil())
        .def("write", &Topology::write, WithoutGil())
        .def_prop_ro("node_count", &Topology::node_count)
        .def_prop_ro("link_count", &Topology::link_count)
        .def_prop_ro("directed", &Topology::directed)
        .def_prop_ro("columns", &Topology::columns)
        .def_prop_ro("first_number", first_number)
        .def("node", &Topology::node)
        .def("name", &Topology::name)
        .def("names", node_names)
        .def("links", link_table);
}

}  // namespace paretopath::python
