// From a request's files to the model that its searches share.
#pragma once

#include "paretopath/solve/problems/problems.h"

namespace paretopath::solve {

// Applies the request's changes to a graph that has been read (load.h).
Graph adjust_input(Graph graph, const Request& request);
// Reads a problem's input files, and adjusts the graph.
Graph load_input(const Problem& problem, std::span<const std::filesystem::path> paths, const Request& request);
// Resolves the request's criteria and limits against the graph, and reads its values on nodes.
Requirements requirements_for(const Problem& problem, const Graph& graph, const Request& request);
// Builds the model, with the problem's own data. Throws InputError.
Model build_model(const Problem& problem, Graph graph, const Request& request);

// What the user should know about how the input was taken, such as a rounded column.
std::vector<std::string> notes_on(const Model& model);

}  // namespace paretopath::solve
