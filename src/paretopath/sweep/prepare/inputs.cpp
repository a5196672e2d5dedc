#include "paretopath/sweep/prepare/inputs.h"

#include <unistd.h>

#include <algorithm>

#include "paretopath/base/storage/file.h"
#include "paretopath/base/storage/hash.h"
#include "paretopath/base/text.h"
#include "paretopath/cluster/stop.h"
#include "paretopath/solve/load.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/runner.h"
#include "paretopath/study/stored_hash.h"
#include "paretopath/sweep/across_ranks/search_orders.h"

namespace paretopath::sweep {
namespace {

// Mixes a cell into the fingerprint `seed`. Files count by their content, not by their names.
std::uint64_t fingerprint_of(const study::Cell& cell, const CellSummary& summary, std::uint64_t seed) {
    std::string key = fmt::format("{}\n{} {} {} {} {} {} {} {}\n", cell.name, cell.problem->name, summary.tasks,
                                  summary.graph_hash, summary.input_hash, cell.warmup, cell.repetitions,
                                  static_cast<int>(cell.store), cell.threads_on_one_query);
    key += cell.later_keys();
    for (const Options* options : {&cell.queries, &cell.requests}) {
        for (const auto& [name, values] : options->values()) {
            if (name != "file") study::append_option(key, name, values);
        }
    }
    const std::vector<OptionSpec> specs = cell.problem->all_options();
    for (const study::AlgorithmVariant& variant : cell.variants) {
        key += variant.name + '\n';
        key += command_key(variant);
        for (const auto& [name, values] : variant.options.values()) {
            const auto spec = std::ranges::find(specs, name, &OptionSpec::name);
            if (spec != specs.end() && spec->placeholder == "FILE") {
                seed = hash_array(io::read_unpacked(values.front()), seed);
            } else {
                study::append_option(key, name, values);
            }
        }
    }
    return hash_text(key, seed);
}

// Throws InputError for options that an algorithm cannot honour.
void set_up_algorithms(const study::Cell& cell, const Model& model, const Workload& workload) {
    if (cell.across_ranks) return require_fit_for_ranks(cell, model);
    results::RowWriter unused;
    const std::atomic<bool> cancelled = false;
    workload.make_worker(unused, std::make_shared<TaskPool>(1), cancelled);
}

void inspect_cell(const study::Cell& cell, study::GraphCache& graphs, InputSummary& summary) {
    const GraphParts parts = find_parts(cell);
    const Model model =
        parts.exist() ? outline_model(cell) : solve::build_model(*cell.problem, graphs.get(cell), cell.request);
    const auto workload = make_workload(cell, model);
    set_up_algorithms(cell, model, *workload);
    CellSummary found{.tasks = workload->size(),
                      .nodes = model.graph.nodes.count,
                      .links = parts.exist() ? parts.rules.links : model.graph.link_count(),
                      .graph_hash = parts.exist() ? parts.hash : graphs.hash(),
                      .input_hash = workload->input_hash(),
                      .parts = parts};
    for (const auto& [name, kind] : model.requirements.criteria)
        found.criteria.push_back(fmt::format("{}:{}", name, kind_name(kind)));
    if (!parts.exist())
        summary.fingerprint = study::with_details_that_matter(summary.fingerprint, cell, model, graphs.get(cell));
    summary.fingerprint = fingerprint_of(cell, found, summary.fingerprint);
    found.notes = solve::notes_on(model);
    std::ranges::move(workload->notes(), std::back_inserter(found.notes));
    if (cell.stand_in)
        found.notes.push_back(
            fmt::format("case {}: the graph is missing, so a generated one stands in", quote(cell.case_name)));
    for (const std::string& note : found.notes) {
        if (std::ranges::count(summary.notes, note) == 0) summary.notes.push_back(note);
    }
    summary.cells.push_back(std::move(found));
}

// Whether the cell loads in a moment. Throws InputError for a file that is missing.
bool has_small_inputs(const study::Cell& cell) {
    constexpr std::uintmax_t kSmallBytes = 4 << 20, kSmallLinks = 200'000;
    std::vector<std::filesystem::path> files = cell.graph_files;
    if (cell.queries.has("file")) files.emplace_back(cell.queries.text("file"));
    for (const OptionSpec& spec : cell.problem->all_options()) {
        if (spec.placeholder == "FILE" && cell.options.has(spec.name)) files.emplace_back(cell.options.text(spec.name));
    }
    if (contains(cell.model, ".")) files.emplace_back(cell.model);
    std::uintmax_t bytes = 0;
    for (const std::filesystem::path& file : files) {
        if (access(file.c_str(), R_OK) != 0) fail("{}: {}", file.string(), system_message());
        std::error_code no_size;
        bytes += std::min(kSmallBytes, std::filesystem::file_size(file, no_size));
    }
    if (!cell.graph_files.empty()) return bytes < kSmallBytes;
    const GeneratorOptions options = solve::read_generator_options(cell.model, cell.generator);
    const std::uintmax_t nodes = options.nodes.value_or(options.stages.value_or(kSmallLinks));
    return bytes < kSmallBytes && nodes * options.links_per_node.value_or(8) < kSmallLinks;
}

void forget_isa(study::AlgorithmVariant& variant) {
    solve::require_isa_name(variant.request.search.isa.value_or("auto"));
    variant.request.search.isa.reset();
}

}  // namespace

std::string command_key(const study::AlgorithmVariant& variant) {
    std::string key;
    study::append_option(key, variant.exact ? "command" : "heuristic", variant.command.words);
    if (variant.command.load_limit) key += fmt::format("load within {}\n", *variant.command.load_limit);
    return key;
}

std::unique_ptr<Workload> make_workload(const study::Cell& cell, const Model& model, WorkloadContext context) {
    return (cell.replay ? make_replay_workload : make_query_workload)(cell, model, std::move(context));
}

void check_cheaply(study::Study study, const NodeMemory& memory) {
    study::GraphCache graphs;
    InputSummary summary;
    for (study::Cell& cell : study.cells) {
        cell.explain_errors([&] {
            std::ranges::for_each(cell.variants, forget_isa);
            if (has_small_inputs(cell)) {
                inspect_cell(cell, graphs, summary);
            } else {
                require_graph_to_fit(cell, memory);
            }
        });
    }
}

InputSummary inspect(const study::Study& study, study::GraphCache& graphs) {
    // A graph that cannot fit is refused before the time goes into the graphs ahead of it.
    for (const study::Cell& cell : study.cells)
        cell.explain_errors([&] { require_graph_to_fit(cell, memory_of_this_machine()); });
    InputSummary summary{.notes = study.notes};
    for (const study::Cell& cell : study.cells) {
        cluster::stop_if_requested();
        cell.explain_errors([&] { inspect_cell(cell, graphs, summary); });
    }
    return summary;
}

}  // namespace paretopath::sweep
