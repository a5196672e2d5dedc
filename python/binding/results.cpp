// Results. They become Python objects only when they are asked for.
#include <nanobind/stl/array.h>

#include <algorithm>

#include "python/binding/binding.h"

namespace paretopath::python {
namespace {

using typed::Result;

nb::object value_of(const typed::Detail& detail) {
    if (detail.list) return nb::cast(detail.text);
    nb::object text = nb::cast(detail.text.at(0));
    if (!detail.number) return text;
    const bool whole = detail.text[0].find_first_not_of("-0123456789") == std::string::npos;
    return whole ? nb::object(nb::int_(text)) : nb::object(nb::float_(*detail.number));
}

nb::dict dict_of(const typed::Details& details) {
    nb::dict all;
    for (const auto& [name, detail] : details) all[name.c_str()] = value_of(detail);
    return all;
}

nb::tuple parts_of(const typed::Route& route) {
    nb::list exact;
    for (const std::optional<Decimal>& value : route.exact) exact.append(value ? nb::cast(value->text()) : nb::none());
    return nb::make_tuple(route.nodes, route.links, route.values, exact, dict_of(route.details));
}

nb::list paths_in(const Result& result) {
    nb::list paths;
    const auto add = [&](const typed::Route& route) {
        if (PyErr_CheckSignals() != 0) throw nb::python_error();  // there may be millions
        paths.append(parts_of(route));
    };
    std::ranges::for_each(result.paths, add);
    if (result.table) result.table->for_each(add);
    return paths;
}

nb::list pairs_in(const Result& result) {
    nb::list pairs;
    for (const typed::RoutePair& pair : result.pairs)
        pairs.append(
            nb::make_tuple(pair.shared, pair.cost, parts_of(pair.first), parts_of(pair.second), dict_of(pair.details)));
    return pairs;
}

// Returns the values as an array with a row for each path or pair.
auto values_in(const Result& result, std::size_t columns) {
    std::vector<double> values = result.table ? result.table->values() : std::vector<double>{};
    for (const typed::Route& route : result.paths)
        values.insert(values.end(), route.values.begin(), route.values.end());
    for (const typed::RoutePair& pair : result.pairs)
        values.insert(values.end(), {static_cast<double>(pair.shared), pair.cost});
    const std::size_t rows = values.size() / columns;
    values.reserve(1);  // an empty array has an address too
    return numpy_array(std::move(values), {rows, columns});
}

// Returns the node at which each path or pair ends.
std::vector<typed::NodeIndex> targets_in(const Result& result) {
    if (result.table) return result.table->targets();
    std::vector<typed::NodeIndex> targets;
    for (const typed::Route& route : result.paths) targets.push_back(route.nodes.back());
    for (const typed::RoutePair& pair : result.pairs) targets.push_back(pair.first.nodes.back());
    return targets;
}

nb::object sets_in(const Result& result) {
    if (!result.sets) return nb::none();
    const SetCounts& sets = *result.sets;
    return nb::make_tuple(sets.nodes, sets.labels, sets.sizes, sets.by_hops, sets.by_node);
}

}  // namespace

void bind_results(nb::module_& module) {
    nb::class_<typed::Route>(module, "Route").def("parts", parts_of);
    nb::class_<Result>(module, "Result")
        .def_prop_ro("status", [](const Result& result) { return typed::status_name(result.status); })
        .def_ro("reason", &Result::reason)
        .def_ro("seconds", &Result::seconds)
        .def("values", values_in)
        .def("targets", targets_in)
        .def("sets", sets_in)
        .def("paths", paths_in)
        .def("pairs", pairs_in)
        .def("details", [](const Result& result) { return dict_of(result.details); });
}

}  // namespace paretopath::python
