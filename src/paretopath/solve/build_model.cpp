#include "paretopath/solve/build_model.h"

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/io/graph_files.h"
#include "paretopath/io/node_table.h"
#include "paretopath/solve/load.h"

namespace paretopath::solve {

Graph adjust_input(Graph graph, const Request& request) {
    const auto* protect = std::get_if<ProtectOptions>(&request.problem);
    return adjust_graph(std::move(graph), request.graph,
                        protect != nullptr && protect->risks ? *protect->risks : "srlg");
}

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
    for (const Criterion& criterion : model.criteria) {
        if (!criterion.rounded) continue;
        notes.push_back(
            fmt::format("{}: column {} is too fine to hold exactly and is rounded to {} decimals; --decimals rounds "
                        "further, which is faster",
                        model.graph.file, quote(criterion.name), criterion.decimals));
    }
    return notes;
}

}  // namespace paretopath::solve
