#include "paretopath/solve/build_model.h"

#include <algorithm>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/io/graph_files.h"
#include "paretopath/io/node_table.h"
#include "paretopath/solve/load.h"

namespace paretopath::solve {

namespace {

// Whether a column may need rounding to be compared with a limit on each of its values. Asking this first saves the
// other columns a pass over the links.
bool has_several_scales(const Model& model, std::string_view name) {
    const Column* column = model.graph.find_column(name);
    return model.requirements.node_column(name) != nullptr ||
           (column != nullptr && (column->rounded || !column->way_back.empty()));
}

// The scales of the model's dimensions, and of the limited bottlenecks that may be rounded.
std::vector<Criterion> scales_in(const Model& model) {
    const Requirements& wanted = model.requirements;
    std::vector<Criterion> scales = model.criteria;
    const auto add = [&](std::string_view name, Kind kind, bool with_nodes) {
        if (is_bottleneck(kind) && has_several_scales(model, name))
            scales.push_back(bottleneck_scale(model.graph, wanted, name, kind, with_nodes));
    };
    for (const auto* limits : {&wanted.path_limits, &wanted.query_limits}) {
        for (const PathLimit& limit : *limits) add(limit.column, limit.kind, true);
    }
    for (const LinkLimit& limit : wanted.link_limits) add(limit.column, limit.kind(), false);
    return scales;
}

}  // namespace

Graph adjust_input(Graph graph, const Request& request) { return adjust_graph(std::move(graph), request.graph); }

Graph load_input(const Problem& problem, std::span<const std::filesystem::path> paths, const Request& request) {
    return adjust_input(problem.load != nullptr ? problem.load(paths, request) : io::read_graph(paths, request.graph),
                        request);
}

Requirements requirements_for(const Problem& problem, const Graph& graph, const Request& request) {
    const SearchOptions& options = request.search;
    if (options.nodes && !options.node_values.empty())
        fail("give the values on nodes in a file or in a list, not both");
    std::vector<std::string> notes;
    Requirements wanted(graph, problem.criteria(graph, request), request,
                        options.nodes ? io::read_node_table(io::open_source(*options.nodes, request.graph.encoding),
                                                            graph, request.graph, notes)
                                      : io::node_columns_of(options.node_values, graph));
    wanted.notes.insert(wanted.notes.begin(), notes.begin(), notes.end());
    return wanted;
}

Model build_model(const Problem& problem, Graph graph, const Request& request) {
    Requirements wanted = requirements_for(problem, graph, request);
    Model model(std::move(graph), std::move(wanted));
    if (problem.prepare != nullptr) problem.prepare(model, request);
    return model;
}

std::vector<std::string> notes_on(const Model& model) {
    std::vector<std::string> notes = model.graph.notes;
    notes.insert(notes.end(), model.requirements.notes.begin(), model.requirements.notes.end());
    for (const Criterion& scale : scales_in(model)) {
        if (!scale.rounded || scale.as_asked) continue;
        std::string note = fmt::format(
            "{}: column {} is too fine to hold exactly and is rounded to {} decimals, as are limits on it; "
            "--decimals rounds further, which is faster",
            model.graph.file, quote(scale.name), scale.decimals);
        if (std::ranges::count(notes, note) == 0) notes.push_back(std::move(note));
    }
    return notes;
}

}  // namespace paretopath::solve
