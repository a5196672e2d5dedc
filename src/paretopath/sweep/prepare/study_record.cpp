#include "paretopath/sweep/prepare/study_record.h"

#include "kernels/support/memory.h"
#include "paretopath/base/text.h"
#include "paretopath/generate/models.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/study/retired_keys.h"

namespace paretopath::sweep {
namespace {

constexpr std::string_view kGeneratedGraph = "graph.ppg";

std::string settings_json(const study::Combination& settings, bool only_varying) {
    std::string json = "{";
    for (const study::Setting& setting : settings) {
        if (only_varying && !setting.varies) continue;
        if (json.size() > 1) json += ", ";
        append_json_string(json, setting.key);
        json += ": ";
        append_json_string(json, setting.joined());
    }
    return json + '}';
}

std::string full_path(const std::filesystem::path& path) {
    return std::filesystem::absolute(path).lexically_normal().string();
}

void append_flags(std::vector<std::string>& words, const Options& options, std::span<const OptionSpec> specs) {
    for (const OptionSpec& spec : specs) {
        for (const std::string& value : options.all(spec.name)) {
            words.push_back(dashed(spec.name));
            if (spec.arity == OptionSpec::flag) continue;
            // Joined, since a value may begin with a dash.
            words.back() += (spec.name.size() > 1 ? "=" : "") + (spec.placeholder == "FILE" ? full_path(value) : value);
        }
    }
}

// Returns the command that generates the cell's graph, or nothing if the graph is read from files.
std::vector<std::string> graph_command(const study::Cell& cell) {
    if (!cell.graph_files.empty()) return {};
    std::vector<std::string> words{"paretopath", "generate",
                                   contains(cell.model, ".") ? full_path(cell.model) : cell.model};
    append_flags(words, cell.generator, solve::generator_options().specs());
    words.insert(words.end(), {"-o", std::string(kGeneratedGraph)});
    return words;
}

// Returns the command that repeats this algorithm's search, once a query is added to it.
std::vector<std::string> search_command(const study::Cell& cell, const study::AlgorithmVariant& variant) {
    if (variant.is_command()) return variant.command.words;
    std::vector<std::string> words{"paretopath", std::string(cell.problem->name)};
    std::ranges::transform(cell.graph_files, std::back_inserter(words), full_path);
    Options options = study::with_current_keys(*cell.problem, variant.options);
    if (cell.graph_files.empty()) {
        words.emplace_back(kGeneratedGraph);
        for (const OptionSpec& spec : solve::read_options().specs()) options.erase(spec.name);
    }
    append_flags(words, options, solve::graph_options().specs());
    append_flags(words, options, cell.problem->all_options());
    if (variant.request.search.values_only) words.emplace_back("--no-paths");
    words.push_back(fmt::format("--algorithm={}", variant.algorithm->name));
    return words;
}

std::uint64_t load_rate(std::size_t bytes) {
    constexpr std::size_t kBytesOfATrial = 64 << 20;
    const kernels::Pages pages(bytes);
    std::memset(pages.data(), 1, bytes);
    double least = HUGE_VAL;
    for (int trial = 0; trial < 3; ++trial) {
        const auto start = Clock::now();
        for (std::size_t done = 0; done < kBytesOfATrial; done += bytes)
            kernels::supported_isas().front().load(reinterpret_cast<const std::uint64_t*>(pages.data()), bytes / 8);
        least = std::min(least, seconds_since(start));
    }
    return static_cast<std::uint64_t>(kBytesOfATrial / least);
}

std::string scaling_name(study::Scaling scaling) {
    if (scaling == study::Scaling::weak_queries) return "weak-queries";
    return scaling == study::Scaling::weak_nodes ? "weak-nodes" : "strong";
}

results::CellRecord record_of(const study::Cell& cell, const CellSummary& summary) {
    results::CellRecord record{.name = cell.name,
                               .case_name = cell.case_name,
                               .problem = std::string(cell.problem->name),
                               .settings = settings_json(cell.settings, false),
                               .axes = settings_json(cell.settings, true),
                               .graph_command = json_list(graph_command(cell)),
                               .criteria = summary.criteria,
                               .graph_hash = summary.graph_hash,
                               .nodes = summary.nodes,
                               .links = summary.links,
                               .queries = summary.tasks,
                               .stand_in = cell.stand_in,
                               .notes = summary.notes};
    if (cell.graph_files.empty()) record.configuration = generate::configuration_text(cell.model);
    for (const study::AlgorithmVariant& variant : cell.variants) {
        record.variants.push_back({.name = variant.name,
                                   .algorithm = std::string(variant.algorithm->name),
                                   .settings = settings_json(variant.settings, false),
                                   .reference = variant.reference ? cell.variants[*variant.reference].name : "",
                                   .command = json_list(search_command(cell, variant)),
                                   .exact = variant.exact});
    }
    return record;
}

}  // namespace

results::StudyRecord record_of(const study::Study& study, const InputSummary& summary) {
    results::StudyRecord record{.fingerprint = summary.fingerprint,
                                .text = study.text,
                                .file = study.file,
                                .scaling = scaling_name(study.options.scaling),
                                .scale = study.options.scale,
                                .quick = study.options.quick};
    for (std::size_t c = 0; c < study.cells.size(); ++c)
        record.cells.push_back(record_of(study.cells[c], summary.cells[c]));
    return record;
}

results::MachineLimits measure_machine() {
    return {CpuEvents::of_this_thread().refusal(), load_rate(16 << 10), load_rate(64 << 20)};
}

}  // namespace paretopath::sweep
