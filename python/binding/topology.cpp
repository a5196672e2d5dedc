// Graphs: from arrays, files, generators and pickles.
#include <variant>

#include "python/binding/binding.h"

namespace paretopath::python {
namespace {

using typed::Topology;
using NumpyColumn = nb::ndarray<nb::ro, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Texts = std::vector<std::string>;

template <class First, class... Others>
ArrayOfAny<First, Others...> view_as(const NumpyColumn& array, std::type_identity<ArrayOfAny<First, Others...>>) {
    std::optional<ArrayOfAny<First, Others...>> view;
    const auto consider = [&]<class T>(std::type_identity<T>) {
        if (array.dtype() == nb::dtype<T>()) view = std::span(static_cast<const T*>(array.data()), array.size());
    };
    consider(std::type_identity<First>{});
    (consider(std::type_identity<Others>{}), ...);
    if (!view) throw InputError("the arrays: one has an unsupported type");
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
    return Topology::join(files, typed::parse_graph_options(settings));
}

Topology read_for_plan(const std::filesystem::path& file, const Settings& settings) {
    const typed::ParsedSearch request = typed::parse_search("plan", settings);
    return Topology::read_for(file, request.problem, request.options);
}

Topology adjusted(const Topology& topology, const Settings& settings) {
    return topology.adjusted(typed::parse_graph_options(settings));
}

nb::bytes pickled(const Topology& topology) {
    const std::string bytes = topology.to_bytes();
    return nb::bytes(bytes.data(), bytes.size());
}

Topology unpickled(const nb::bytes& bytes) { return Topology::from_bytes({bytes.c_str(), bytes.size()}, "the pickle"); }

// Returns an array with the four fields of each typed::Link in a row.
auto link_table(const Topology& topology) {
    std::vector<std::int64_t> fields;
    for (const typed::Link& link : topology.links())
        fields.insert(fields.end(), {link.source, link.target, link.position, link.leads_back});
    return numpy_array(std::move(fields), {topology.link_count(), 4});
}

Texts node_names(const Topology& topology) {
    Texts names;
    for (typed::NodeIndex node = 0; node < topology.node_count(); ++node) names.push_back(topology.name(node));
    return names;
}

}  // namespace

void bind_topology(nb::module_& module) {
    nb::class_<Topology>(module, "Topology")
        .def_static("from_arrays", from_arrays)
        .def_static("read", read_files, WithoutGil())
        .def_static("read_for_plan", read_for_plan, WithoutGil())
        .def_static("generate", typed::generate_topology, WithoutGil())
        .def_static("from_bytes", unpickled)
        .def("to_bytes", pickled)
        .def("adjusted", adjusted, WithoutGil())
        .def("write", &Topology::write, WithoutGil())
        .def_prop_ro("node_count", &Topology::node_count)
        .def_prop_ro("link_count", &Topology::link_count)
        .def_prop_ro("directed", &Topology::directed)
        .def_prop_ro("columns", &Topology::columns)
        .def_prop_ro("first_number", &Topology::first_number)
        .def("node", &Topology::node)
        .def("name", &Topology::name)
        .def("names", node_names)
        .def("links", link_table);
}

}  // namespace paretopath::python
