// Feeds one input to every parser. Each must refuse it with an InputError or give a graph that is safe to use.
#include <cstdlib>

#include "paretopath/base/storage/archive.h"
#include "paretopath/generate/brite_configuration.h"
#include "paretopath/graph/components.h"
#include "paretopath/graph/criterion.h"
#include "paretopath/graph/ways.h"
#include "paretopath/io/binary_graph.h"
#include "paretopath/io/graph_files.h"
#include "paretopath/io/lists.h"
#include "paretopath/io/node_names.h"
#include "paretopath/io/node_table.h"
#include "paretopath/io/query_file.h"
#include "paretopath/plan/services.h"
#include "paretopath/protect/risks/risk_files.h"

namespace paretopath {
namespace {

template <class Action>
void may_refuse(const Action& action) {
    try {
        action();
    } catch (const InputError&) {
    }
}

void use(const Graph& graph) {
    if (graph.nodes.count > 10'000) return;  // a header may claim isolated nodes, which only slow the run
    graph_hash(largest_component(graph));
    NodeFinder(graph).find("1");
    may_refuse([&] {
        Graph changed = graph;
        graph.link_count() % 2 == 0 ? make_directed(changed) : make_undirected(changed);
        io::rename_nodes(changed, NodeNames::plain);
        io::rename_nodes(changed, NodeNames::label);
        graph_hash(as_arcs(changed));
    });
    may_refuse([&] { plan::read_services(graph, {}); });
    for (const Column& column : graph.columns) {
        for (std::size_t link = 0; link < column.text.size(); ++link) io::names_in(column.text[link], " ;");
        for (const Kind kind : {Kind::sum, Kind::min, Kind::prod})
            may_refuse([&] {
                column.require_numbers();
                encode({&column, 1}, column.name, kind, graph.nodes.count - 1);
            });
    }
    for (const io::Format& format : io::text_formats()) {
        OutputFile nowhere("/dev/null");
        if (format.write != nullptr) may_refuse([&] { format.write(graph, nowhere); });
    }
}

void fuzz(const Array<char>& bytes) {
    may_refuse([&] {
        ArchiveReader past_the_seal(bytes, "input", 16);  // the checksum would stop every mutation
        use(io::unpack_graph(past_the_seal, "input", 2));
    });
    may_refuse([&] {
        const io::Source source = io::decode("input", bytes);
        for (const io::Format& format : io::text_formats()) {
            if (format.recognise(source))
                may_refuse([&] { use(io::read_graph(source, {.format = std::string(format.name)})); });
        }
        may_refuse([&] { io::read_graph(source); });  // with the checks that guard the edge list
        may_refuse([&] { generate::read_brite_configuration(source); });
        static const Graph kGraph{.nodes = {.count = 10}};
        static const NodeFinder kFinder(kGraph);
        may_refuse([&] { protect::read_risk_groups(source, kGraph); });
        may_refuse([&] { protect::read_probabilities(source); });
        may_refuse([&] { plan::TimeReader({}).read(source.text); });
        may_refuse([&] { plan::parse_duration(source.text); });
        std::vector<std::string> notes;
        may_refuse([&] { io::read_node_table(source, kGraph, {}, notes); });
        io::query_limits_in(source);
        io::QueryReader queries(source, kGraph, kFinder);
        for (Query query; queries.next(query);) {
            if (query.source >= 10) std::abort();
        }
    });
}

}  // namespace
}  // namespace paretopath

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    paretopath::fuzz(std::vector<char>(data, data + size));
    return 0;
}
