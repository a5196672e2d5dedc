#include "paretopath/api/state.h"
#include "paretopath/base/machine.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/graph_files.h"
#include "paretopath/solve/common_options.h"
#include "paretopath/solve/load.h"

namespace paretopath {

Topology Topology::read(const std::filesystem::path& file, const Settings& settings) { return join({file}, settings); }

Topology Topology::join(const std::vector<std::filesystem::path>& files, const Settings& settings) {
    const Options options = options_from(settings);
    options.require_known(graph_options().specs(), "reading a topology");
    return Topology(std::make_shared<State>(State{load_graph(files, graph_options().read(options))}));
}

Topology Topology::from_links(const std::vector<std::string>& columns, const std::vector<LinkRow>& links,
                              const Settings& settings) {
    const Options options = options_from(settings);
    std::vector<OptionSpec> known = graph_options().specs();
    std::erase_if(known, [](const OptionSpec& s) {
        return s.name == "format" || s.name == "encoding" || s.name == "decimal-mark";
    });
    options.require_known(known, "a topology from links");
    GraphBuilder builder("the links");
    builder.set_directed(options.has("directed"));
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
    return Topology(std::make_shared<State>(State{adjust_graph(builder.finish(), graph_options().read(options))}));
}

Topology Topology::generate(const std::string& model, const Settings& settings) {
    return Topology(std::make_shared<State>(State{generate_adjusted(model, options_from(settings))}));
}

std::vector<std::string> Topology::write(const std::filesystem::path& file) const {
    return write_graph(state_->graph, file);
}
std::size_t Topology::node_count() const { return state_->graph.nodes.count; }
std::size_t Topology::link_count() const { return state_->graph.link_count(); }
bool Topology::directed() const { return state_->graph.directed; }

std::vector<std::string> Topology::columns() const {
    std::vector<std::string> names;
    for (const Column& column : state_->graph.columns) names.push_back(column.name);
    return names;
}

std::string v1::version() { return std::string(build_info().version); }

}  // namespace paretopath
