#include "paretopath/sweep/study_record.h"

#include "paretopath/base/text.h"

namespace paretopath::sweep {
namespace {

std::string settings_json(const study::Combination& settings, bool only_varying) {
    std::string json = "{";
    for (const study::Setting& setting : settings) {
        if (only_varying && !setting.varies) continue;
        append_json_string(json += json.size() > 1 ? ", " : "", setting.key);
        append_json_string(json += ": ", setting.joined());
    }
    return json + '}';
}

std::string scaling_name(study::Scaling scaling) {
    if (scaling == study::Scaling::weak_queries) return "weak-queries";
    return scaling == study::Scaling::weak_nodes ? "weak-nodes" : "strong";
}

results::CellRecord record_of(const study::Cell& cell, const CellFacts& facts) {
    results::CellRecord record{.name = cell.name,
                               .case_name = cell.case_name,
                               .problem = std::string(cell.problem->name),
                               .settings = settings_json(cell.settings, false),
                               .axes = settings_json(cell.settings, true),
                               .criteria = facts.criteria,
                               .graph_hash = facts.graph_hash,
                               .nodes = facts.nodes,
                               .links = facts.links,
                               .queries = facts.tasks,
                               .stand_in = cell.stand_in};
    for (const study::Variant& variant : cell.variants) {
        record.variants.push_back({.name = variant.name,
                                   .algorithm = std::string(variant.algorithm->name),
                                   .settings = settings_json(variant.settings, false),
                                   .reference = variant.reference ? cell.variants[*variant.reference].name : "",
                                   .exact = variant.exact});
    }
    return record;
}

}  // namespace

results::StudyRecord record_of(const study::Study& study, const Facts& facts) {
    results::StudyRecord record{.fingerprint = facts.fingerprint,
                                .text = study.text,
                                .file = study.file,
                                .scaling = scaling_name(study.options.scaling),
                                .scale = study.options.scale,
                                .quick = study.options.quick};
    for (std::size_t c = 0; c < study.cells.size(); ++c)
        record.cells.push_back(record_of(study.cells[c], facts.cells[c]));
    return record;
}

}  // namespace paretopath::sweep
