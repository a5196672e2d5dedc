// From a request's files to the model that its searches share.
#pragma once

#include "paretopath/solve/problems/problems.h"

namespace paretopath::solve {

Graph adjust_input(Graph graph, const Request& request);
Graph load_input(const Problem& problem, std::span<const std::filesystem::path> paths, const Request& request);
Requirements requirements_for(const Problem& problem, const Graph& graph, const Request& request);
Model build_model(const Problem& problem, Graph graph, const Request& request);

// What the user should know about how the input was taken, such as a rounded column.
std::vector<std::string> notes_on(const Model& model);

}  // namespace paretopath::solve
