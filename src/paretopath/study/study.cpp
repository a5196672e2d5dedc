#include "paretopath/study/study.h"

#include <algorithm>
#include <set>

#include "paretopath/base/text.h"
#include "paretopath/io/query_file.h"
#include "paretopath/io/source.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/study/keys.h"
#include "paretopath/study/retired_keys.h"
#include "paretopath/study/together.h"
#include "paretopath/study/variants.h"

namespace paretopath::study {
namespace {

namespace fs = std::filesystem;

// Keys that a case has beside the options of its graph and search. The first three may also stand in [run].
constexpr auto kCaseKeys = std::to_array<OptionSpec>({
    {"warmup", OptionSpec::single},
    {"repetitions", OptionSpec::single},
    {"store", OptionSpec::single},
    {"name", OptionSpec::single},
    {"problem", OptionSpec::single},
    {"graph", OptionSpec::repeated},
    {"generate", OptionSpec::single},
    {"stand-in", OptionSpec::single},
    {"queries", OptionSpec::single},
    {"requests", OptionSpec::single},
    {"algorithms", OptionSpec::single},
    {"reference", OptionSpec::single},
    {"parallel", OptionSpec::single},
    {"no-paths", OptionSpec::flag},
    {"validate", OptionSpec::flag},
    {"together", OptionSpec::single},
    {"quick", OptionSpec::single},
});
constexpr std::size_t kRunKeys = 3;

// What works on one query: a thread, the threads of a rank, or all ranks.
enum class Parallel { queries, search, ranks };

constexpr auto kQueryKeys = std::to_array<OptionSpec>({
    {"count", OptionSpec::single},
    {"targets", OptionSpec::single},
    {"seed", OptionSpec::single},
    {"file", OptionSpec::single},
    {"all-pairs", OptionSpec::flag},
});

const Description<Streams>& stream_keys() {
    static const Description<Streams> kKeys{
        {"streams", &Streams::count, a_count(1, 1'000'000'000), "", ""},
        {"count", &Streams::requests, a_count(1, 10'000'000), "", ""},
        {"seed", &Streams::seed, a_count(0), "", ""},
    };
    return kKeys;
}

bool is_list_anyway(std::string_view key) {
    const auto repeats = [&](const OptionSpec& spec) {
        return spec.name == key && (spec.arity == OptionSpec::repeated || spec.placeholder == "LIST");
    };
    return std::ranges::any_of(solve::graph_options().specs(), repeats) ||
           std::ranges::any_of(solve::problems(),
                               [&](const solve::Problem& p) { return std::ranges::any_of(p.all_options(), repeats); });
}

class CellReader {
public:
    CellReader(const Study& study, fs::path folder, Combination settings, std::size_t line)
        : options_(study.options), folder_(std::move(folder)) {
        cell_.file = study.file;
        cell_.line = line;
        cell_.folder = folder_.empty() ? "." : folder_;
        cell_.settings = std::move(settings);
    }

    Cell read(const std::string& name, const TomlItem& algorithms) {
        cell_.name = cell_.case_name = name;
        const auto problem = std::ranges::find(cell_.settings, "problem", &Setting::key);
        const bool is_named = problem != cell_.settings.end() && !problem->is_empty_axis;
        cell_.explain_errors([&] { cell_.problem = &solve::find_problem(is_named ? problem->joined() : "pareto"); });
        sort_settings();
        cell_.explain_errors([&] {
            choose_graph();
            choose_queries();
            cell_.warmup = own_.count("warmup", 0, 1000, 0);
            cell_.repetitions = own_.count("repetitions", 1, 1000, 1);
            cell_.store =
                one_of<Store>({{"nothing", Store::nothing}, {"fronts", Store::fronts}, {"paths", Store::paths}})
                    .read(own_, "store", Store::nothing);
            choose_parallelism();
            with_reference_ = one_of<bool>({{"true", true}, {"false", false}}).read(own_, "reference", true);
            cell_.request = read_request(*cell_.problem, cell_.options);
            if (std::error_code absent;
                cell_.queries.has("file") && fs::is_regular_file(cell_.queries.text("file"), absent))
                cell_.request.query_limits =
                    io::query_limits_in(io::open_source(cell_.queries.text("file"), cell_.request.graph.encoding));
        });
        add_variants(cell_, algorithms, with_reference_);
        for (const AlgorithmVariant& variant : cell_.variants) {
            if (!variant.is_command() || options_.allow_commands) continue;
            fail_at(cell_.file, algorithms.line,
                    "{} would run the program {}; give --allow-commands if you trust the study", quote(variant.name),
                    quote(variant.command.words.front()));
        }
        const auto shares = [](const AlgorithmVariant& variant) {
            return variant.algorithm->uses(solve::Algorithm::threads);
        };
        if (cell_.threads_on_one_query && std::ranges::none_of(cell_.variants, shares))
            cell_.explain_errors(
                [] { fail("--parallel search: none of these algorithms shares a query among threads"); });
        cell_.explain_errors([&] {
            leave_out_paths();
            check_across_ranks();
        });
        return std::move(cell_);
    }

private:
    void choose_parallelism() {
        using enum Parallel;
        const Parallel parallel = one_of<Parallel>({{"queries", queries}, {"search", search}, {"ranks", ranks}})
                                      .read(own_, "parallel", queries);
        cell_.threads_on_one_query = parallel == search;
        cell_.across_ranks = parallel == ranks;
        cell_.validates = own_.has("validate");
        if (cell_.across_ranks && !(cell_.options.has("to-all") && cell_.options.has("counts")))
            fail("--parallel ranks needs to_all = true and counts = true");
        if (cell_.validates && !cell_.across_ranks)
            fail(R"(--validate needs parallel = "ranks"; other cells have verify)");
    }

    void leave_out_paths() {
        if (cell_.options.has("counts") && cell_.store != Store::nothing)
            fail("--store has nothing to keep with counts");
        if (!own_.has("no-paths")) return;
        if (cell_.store == Store::paths) fail(R"(--no-paths leaves no links to store; there is store = "fronts")");
        if (cell_.replay) fail("--no-paths is for queries; requests reserve their paths");
        cell_.request.search.values_only = true;
        for (AlgorithmVariant& variant : cell_.variants) variant.request.search.values_only = true;
    }

    void check_across_ranks() const {
        if (!cell_.across_ranks) return;
        if (cell_.replay) fail("--parallel ranks is for queries, not for requests");
        if (cell_.variants.size() > 1) fail("--parallel ranks takes one algorithm");
        if (cell_.variants.front().request.search.stats) fail(R"(--stats does not go with parallel = "ranks")");
    }

    fs::path locate(std::string name) const {
        if (std::error_code absent; !fs::exists(folder_ / name, absent)) std::ranges::replace(name, '\\', '/');
        std::error_code absent;
        const bool elsewhere = !options_.inputs.empty() && !fs::exists(folder_ / name, absent);
        return (elsewhere ? options_.inputs : folder_) / name;
    }

    void sort_settings() {
        std::vector<OptionSpec> keys = keys_of(*cell_.problem);
        // These two would write to a file for each query, so a study does not take them.
        std::erase_if(keys, [](const OptionSpec& s) { return s.name == "reserve" || s.name == "record-checks"; });
        for (const OptionSpec& spec : solve::graph_options().specs()) keys.push_back(spec);
        keys.insert(keys.end(), kCaseKeys.begin(), kCaseKeys.end());
        std::vector<OptionSpec> generator = solve::generator_options().specs();
        generator.push_back({"model", OptionSpec::single});
        const std::vector<OptionSpec> requests = stream_keys().specs();
        const std::map<std::string_view, std::pair<Options*, std::span<const OptionSpec>>> tables{
            {"generate", {&cell_.generator, generator}},
            {"stand-in", {&stand_in_, generator}},
            {"queries", {&cell_.queries, kQueryKeys}},
            {"requests", {&cell_.requests, requests}}};
        for (const Setting& setting : cell_.settings) {
            if (setting.varies) cell_.name += setting.label();
            const std::string_view key = setting.key;
            const std::string_view head = key.substr(0, key.find('.'));
            if (const auto table = tables.find(head); table != tables.end()) {
                if (head == key) fail_at(cell_.file, setting.line, "{} takes a table, in braces", quote(setting.name));
                const auto& [options, specs] = table->second;
                add_setting(*options, setting, key.substr(head.size() + 1), specs, cell_.file, quote(head));
            } else {
                const bool own = std::ranges::count(kCaseKeys, head, &OptionSpec::name) > 0;
                add_setting(own ? own_ : cell_.options, setting, key, keys, cell_.file,
                            fmt::format("a case of {}", cell_.problem->name));
            }
        }
        for (const OptionSpec& spec : keys) {
            if (spec.placeholder == "FILE" && cell_.options.has(spec.name))
                cell_.options.set(spec.name, locate(cell_.options.text(spec.name)).string());
        }
    }

    void choose_graph() {
        if (own_.has("graph") != cell_.generator.values().empty()) fail("give either graph or generate");
        if (cell_.options.has("seed") && !cell_.options.has("assign"))
            fail("--seed is that of assign; generate and queries have their own");
        for (const std::string& name : own_.all("graph")) cell_.graph_files.push_back(locate(name));
        if (!stand_in_.values().empty() && cell_.graph_files.empty()) fail("stand_in needs a graph to stand in for");
        if (std::error_code absent; !stand_in_.values().empty() && !fs::exists(cell_.graph_files.front(), absent)) {
            cell_.stand_in = true;
            cell_.graph_files.clear();
            cell_.generator = stand_in_;
        }
        if (options_.scaling == Scaling::weak_nodes) {
            if (!cell_.generator.has("nodes")) fail("weak scaling by size needs generate = {{ nodes = ... }}");
            cell_.generator.set("nodes", std::to_string(cell_.generator.count("nodes", 1, kMaxNodes) * options_.scale));
        }
        if (!cell_.graph_files.empty()) return;
        if (!cell_.generator.has("model")) fail("a generated graph needs a model");
        cell_.model = cell_.generator.text("model");
        cell_.generator.erase("model");
        if (cell_.model.find('.') != std::string::npos) cell_.model = locate(cell_.model).string();
        for (const OptionSpec& spec : solve::read_options().specs()) {
            if (cell_.options.has(spec.name) && !cell_.stand_in)
                fail("{} is for a graph file, not for a generated graph", dashed(spec.name));
        }
    }

    void choose_queries() {
        Options& queries = cell_.queries;
        if (options_.scaling == Scaling::weak_queries) cell_.query_scale = options_.scale;
        cell_.replay = !cell_.requests.values().empty();
        if (cell_.replay && !queries.values().empty()) fail("give either queries or requests");
        cell_.streams = stream_keys().read(cell_.requests);
        if (cell_.replay) return;
        if (std::ranges::count(std::array{queries.has("count"), queries.has("file"), queries.has("all-pairs")}, true) !=
            1)
            fail("give queries = {{ ... }} with one of count, file and all_pairs");
        if (!queries.has("count") && (queries.has("targets") || queries.has("seed")))
            fail("targets and seed belong to random queries, which have a count");
        if (queries.has("file")) queries.set("file", locate(queries.text("file")).string());
    }

    const StudyOptions& options_;
    fs::path folder_;
    Cell cell_;
    Options own_, stand_in_;
    bool with_reference_ = true;
};

TomlItem take_table(TomlItem& parent, std::string_view key, const std::string& file) {
    TomlItem table = parent.take(key).value_or(TomlItem{});
    if (table.kind != TomlItem::table) fail_at(file, table.line, "{} must be a table", quote(table.name));
    return table;
}

// Removes and checks `format_version`. A study that states none has version 1.
void check_version(TomlItem& document, const std::string& file) {
    if (const auto version = document.take("format-version"); version && version->text != "1")
        fail_at(file, version->line, "the study has format_version {}, and this program reads 1", quote(version->text));
}

// Reads the keys of [run] that are about the whole run, and returns the others, which are defaults for the cases.
TomlItem read_run_table(TomlItem run, Study& study) {
    std::vector<std::string> known{"checkpoint-seconds"};
    for (const OptionSpec& spec : std::span(kCaseKeys).first(kRunKeys)) known.emplace_back(spec.name);
    for (const TomlItem& entry : run.items) {
        if (std::ranges::count(known, entry.key) == 0) refuse_key(study.file, entry.line, entry.key, "[run]", known);
    }
    if (const auto given = run.take("checkpoint-seconds")) {
        const auto seconds = parse_decimal(given->text);
        if (!seconds || seconds->approximate() < 0.01 || seconds->approximate() > 1e6)
            fail_at(study.file, given->line, "checkpoint_seconds takes a number from 0.01 to 1000000");
        study.checkpoint_seconds = seconds->approximate();
    }
    return run;
}

void read_case(TomlItem table, const fs::path& folder, Study& study) {
    const TomlItem quick = take_table(table, "quick", study.file);
    if (study.options.quick) table.overlay(quick);
    const TomlItem name = table.take("name").value_or(TomlItem{.line = table.line});
    if (!is_fit_name(name.text))
        fail_at(study.file, name.line, "a case needs a name, without a slash or a control character");
    const TomlItem algorithms =
        table.take("algorithms").value_or(TomlItem{.kind = TomlItem::scalar, .text = "auto", .line = table.line});
    const TomlItem together = table.take("together").value_or(TomlItem{.kind = TomlItem::list});
    const Groups groups = read_together(together, table, study.file, is_list_anyway);
    for (Combination& settings : expand_matrix(table, study.file, is_list_anyway, groups))
        study.cells.push_back(CellReader(study, folder, std::move(settings), table.line).read(name.text, algorithms));
    if (study.cells.size() > kMaxCells) fail_at(study.file, table.line, "the study has more than {} cells", kMaxCells);
}

}  // namespace

std::string Cell::later_keys() const {
    return fmt::format("{}{}{}", request.search.values_only ? "no paths\n" : "", across_ranks ? "across ranks\n" : "",
                       validates ? "validated\n" : "");
}

void Cell::explain_errors(const std::function<void()>& work) const {
    try {
        work();
    } catch (const InputError& error) {
        const std::string message = error.what();
        const auto named = [&](const Setting& s) {
            return contains(message + ' ', dashed(s.key.substr(s.key.find('.') + 1)) + ' ');
        };
        const auto quoted = [&](const Setting& s) {
            return std::ranges::any_of(s.values, [&](const std::string& v) { return contains(message, quote(v)); });
        };
        const auto its_file = [&](const Setting& s) {
            return std::ranges::any_of(s.values,
                                       [&](const std::string& v) { return contains(v, ".") && contains(message, v); });
        };
        // Blame the setting whose option the message names, else one whose value it quotes, else one whose file it
        // names.
        const auto score = [&](const Setting& s) { return 4 * named(s) + 2 * quoted(s) + its_file(s); };
        const auto blamed = std::ranges::max_element(settings, {}, score);
        fail_at(file, blamed == settings.end() || score(*blamed) == 0 ? line : blamed->line, "case {}: {}", quote(name),
                message);
    }
}

Study read_study(const fs::path& path, const StudyOptions& options) {
    return read_study(io::open_source(path, options.encoding), path.parent_path(), options);
}

Study read_study(const io::Source& source, const fs::path& folder, const StudyOptions& options) {
    Study study{.file = source.name,
                .text = std::string(source.text),
                .folder = folder,
                .options = options,
                .notes = source.notes};
    TomlItem document = parse_document(source);
    check_version(document, study.file);
    TomlItem defaults = read_run_table(take_table(document, "run", study.file), study);
    defaults.overlay(take_table(document, "defaults", study.file));
    const std::optional<TomlItem> cases = document.take("case");
    for (const TomlItem& stray : document.items)
        refuse_key(study.file, stray.line, stray.key, "a study",
                   std::vector<std::string>{"case", "defaults", "run", "format-version"});
    if (!cases || cases->items.empty()) fail("{}: there is no [[case]] in it", study.file);
    for (const TomlItem& own : cases->kind == TomlItem::list ? cases->items : std::vector{*cases}) {
        if (own.kind != TomlItem::table) fail_at(study.file, own.line, "a case is a table under [[case]]");
        TomlItem table = defaults;
        table.line = own.line;
        table.overlay(own);
        read_case(std::move(table), folder, study);
    }
    std::set<std::string_view> names;
    for (const Cell& cell : study.cells) {
        if (!names.insert(cell.name).second) fail_at(study.file, cell.line, "two cells are named {}", quote(cell.name));
    }
    return study;
}

}  // namespace paretopath::study
