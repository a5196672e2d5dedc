#include "paretopath/study/graph_cache.h"

#include <algorithm>

#include "paretopath/generate/models.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/runner.h"
#include "paretopath/study/stored_hash.h"

namespace paretopath::study {
std::string graph_key(const Cell& cell) {
    std::string key = cell.model + '\n';
    for (const auto& path : cell.graph_files) key += path.string() + '\n';
    for (const auto& [name, values] : cell.generator.values()) append_option(key, "generate." + name, values);
    for (const auto& [name, values] : cell.options.values()) {
        const bool of_graph = std::ranges::count(solve::graph_options().specs(), name, &OptionSpec::name) > 0;
        if (of_graph || cell.problem->load != nullptr) append_option(key, name, values);
    }
    return cell.problem->load == nullptr ? key : key.append(cell.problem->name);
}

void append_option(std::string& key, std::string_view name, std::span<const std::string> values) {
    for (const std::string& value : values) key += fmt::format("{}={}:{}\n", name, value.size(), value);
}

const Graph& GraphCache::get(const Cell& cell) {
    keep_for(&cell);
    if (!key_.empty()) return graph_;
    graph_ = cell.graph_files.empty()
                 ? solve::adjust_input(
                       generate::generate(cell.model, solve::read_generator_options(cell.model, cell.generator)),
                       cell.request)
                 : solve::load_input(*cell.problem, cell.graph_files, cell.request);
    hash_ = stored_graph_hash(cell, graph_);
    key_ = graph_key(cell);
    return graph_;
}

void GraphCache::keep_for(const Cell* next) {
    if (next == nullptr || graph_key(*next) != key_) *this = {};
}

}  // namespace paretopath::study
