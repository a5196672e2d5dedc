#include "paretopath/sweep/inputs.h"

#include <algorithm>

#include "paretopath/base/hash.h"
#include "paretopath/base/text.h"
#include "paretopath/cluster/stop.h"
#include "paretopath/solve/load.h"
#include "paretopath/solve/runner.h"

namespace paretopath::sweep {
namespace {

// Files count by their content.
std::uint64_t fingerprint_of(const study::Cell& cell, const CellFacts& facts, std::uint64_t seed) {
    std::string key = fmt::format("{}\n{} {} {} {} {} {} {} {}\n", cell.name, cell.problem->name, facts.tasks,
                                  facts.graph_hash, facts.input_hash, cell.warmup, cell.repetitions,
                                  static_cast<int>(cell.store), cell.threads_on_one_query);
    for (const Options* options : {&cell.queries, &cell.requests}) {
        for (const auto& [name, values] : options->values()) {
            if (name != "file") study::append_option(key, name, values);
        }
    }
    const std::vector<OptionSpec> specs = cell.problem->all_options();
    for (const study::Variant& variant : cell.variants) {
        key += variant.name + '\n';
        study::append_option(key, variant.exact ? "command" : "heuristic", variant.command.words);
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

void inspect_cell(const study::Cell& cell, study::GraphCache& graphs, Facts& facts) {
    const Model model = solve::build_model(*cell.problem, graphs.get(cell), cell.request);
    const auto workload = make_workload(cell, model);
    results::RowWriter unused;
    const std::atomic<bool> cancelled = false;
    workload->make_worker(unused, std::make_shared<TaskPool>(1), cancelled);
    CellFacts found{workload->size(), model.graph.nodes.count, model.graph.link_count(), graphs.hash(),
                    workload->input_hash()};
    for (const auto& [name, kind] : model.requirements.criteria)
        found.criteria.push_back(fmt::format("{}:{}", name, kind_name(kind)));
    facts.fingerprint = fingerprint_of(cell, found, facts.fingerprint);
    facts.cells.push_back(std::move(found));
    std::vector<std::string> notes = solve::notes_on(model);
    if (cell.stand_in)
        notes.push_back(
            fmt::format("case {}: the graph is missing, so a generated one stands in", quote(cell.case_name)));
    for (std::string& note : notes) {
        if (std::ranges::count(facts.notes, note) == 0) facts.notes.push_back(std::move(note));
    }
}

}  // namespace

std::unique_ptr<Workload> make_workload(const study::Cell& cell, const Model& model, Surroundings surroundings) {
    return (cell.replay ? make_replay_workload : make_query_workload)(cell, model, std::move(surroundings));
}

Facts inspect(const study::Study& study, study::GraphCache& graphs) {
    Facts facts{.notes = study.notes};
    for (const study::Cell& cell : study.cells) {
        cluster::stop_if_requested();
        cell.explain_errors([&] { inspect_cell(cell, graphs, facts); });
    }
    return facts;
}

}  // namespace paretopath::sweep
