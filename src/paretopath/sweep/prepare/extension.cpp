#include "paretopath/sweep/prepare/extension.h"

#include <algorithm>

#include "paretopath/base/text.h"

namespace paretopath::sweep {
namespace {

void append_options(std::string& key, const Options& options, std::string_view but = "") {
    for (const auto& [name, values] : options.values()) {
        if (name != but) study::append_option(key, name, values);
    }
    key += '\n';
}

// Returns a text of all that a row of the cell depends on, but for the algorithm.
std::string identity_of(const study::Cell& cell, const CellSummary& summary) {
    std::string key =
        fmt::format("{}\n{} {} {} {} {} {}\n", cell.case_name, cell.problem->name, summary.graph_hash, cell.warmup,
                    cell.repetitions, static_cast<int>(cell.store), cell.threads_on_one_query);
    key += cell.later_keys();
    append_options(key, cell.options);
    append_options(key, cell.queries, "count");
    append_options(key, cell.requests, "streams");
    return key;
}

std::string identity_of(const study::Cell& cell, const study::AlgorithmVariant& variant) {
    std::string key = fmt::format("{}\n{} {}\n", variant.name, variant.exact,
                                  variant.reference ? cell.variants[*variant.reference].name : "");
    append_options(key, variant.options);
    return key + command_key(variant);
}

std::pair<study::Study, InputSummary> study_behind(const results::EarlierResult& earlier, const study::Study& grown,
                                                   study::GraphCache& graphs) {
    if (earlier.benchmark || earlier.scaling != "strong" || grown.options.scaling != study::Scaling::strong)
        fail("a benchmark or a point of weak scaling must come from one study");
    study::StudyOptions options = grown.options;
    options.quick = earlier.quick;
    options.allow_commands = true;  // none is run
    study::Study study =
        study::read_study(io::source_from_text("the study in it", earlier.text), grown.folder, options);
    for (study::Cell& cell : study.cells) {
        if (earlier.queries.contains(cell.name)) cell.most_listed_queries = earlier.queries.at(cell.name);
    }
    InputSummary summary = inspect(study, graphs);
    if (results::hex_text(summary.fingerprint) != earlier.fingerprint)
        fail("a graph, a query or another input of its study has changed since");
    return {std::move(study), std::move(summary)};
}

}  // namespace

std::vector<results::KeptRows> rows_to_keep(const study::Study& study, const InputSummary& summary,
                                            const results::EarlierResult& earlier, study::GraphCache& graphs) {
    const auto [old_study, old_summary] = study_behind(earlier, study, graphs);
    std::map<std::string, std::multimap<std::uint64_t, std::size_t>> unmatched;  // by identity, then by queries
    for (std::size_t c = 0; c < study.cells.size(); ++c)
        unmatched[identity_of(study.cells[c], summary.cells[c])].emplace(summary.cells[c].tasks, c);
    std::vector<results::KeptRows> kept(study.cells.size());
    for (std::size_t c = 0; c < old_study.cells.size(); ++c) {
        const study::Cell& old = old_study.cells[c];
        const std::uint64_t queries = old_summary.cells[c].tasks;
        auto& alike = unmatched[identity_of(old, old_summary.cells[c])];
        if (alike.empty())
            fail("the study no longer has its cell {}, or has changed that cell's settings", quote(old.name));
        const auto match = alike.lower_bound(queries);
        if (match == alike.end()) fail("the study has fewer than its {} queries for {}", queries, quote(old.name));
        const study::Cell& cell = study.cells[match->second];
        results::KeptRows& rows = kept[match->second] = {old.name, queries};
        alike.erase(match);
        for (const study::AlgorithmVariant& variant : old.variants) {
            const auto identity = [&](const study::AlgorithmVariant& other) { return identity_of(cell, other); };
            if (std::ranges::count(cell.variants, identity_of(old, variant), identity) == 0) {
                fail("the study no longer has {} in {}, or has changed its settings or its reference",
                     quote(variant.name), quote(old.name));
            }
            rows.variants.push_back(variant.name);
        }
    }
    return kept;
}

}  // namespace paretopath::sweep
