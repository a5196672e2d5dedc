#include "paretopath/study/commands.h"

#include <algorithm>

#include "paretopath/base/options/values.h"
#include "paretopath/base/text.h"
#include "paretopath/study/keys.h"
#include "paretopath/study/retired_keys.h"

namespace paretopath::study {
namespace {

const solve::Algorithm kExactCommand{"command", "another program", solve::Algorithm::exact, nullptr};
const solve::Algorithm kHeuristicCommand{"command", "another program", solve::Algorithm::heuristic, nullptr};

constexpr auto kCommandKeys = std::to_array<OptionSpec>({
    {"name", OptionSpec::single},
    {"command", OptionSpec::repeated},
    {"exact", OptionSpec::single},
    {"load-limit", OptionSpec::single},
    {"time-limit", OptionSpec::single},
    {"memory-limit", OptionSpec::single},
    {"verify", OptionSpec::single},
});

// The options that a command need not know: they shape the graph's file, or the sweep enforces them. `stats` is
// ignored.
constexpr std::string_view kHonouredForCommands =
    "criteria max min link-max link-min avoid avoid-link only except time-limit memory-limit stats";

void refuse_what_it_cannot_honour(const Cell& cell, const AlgorithmVariant& variant) {
    if (cell.problem->name != "pareto") fail("a command can answer only the problem pareto");
    if (cell.store == Store::paths) fail(R"(a command gives no links to store; there is store = "fronts")");
    if (variant.options.has("verify")) fail("a command gives no links to verify; add verify = false to its table");
    for (const OptionSpec& spec : keys_of(*cell.problem)) {
        if (variant.options.has(spec.name) && std::ranges::count(split(kHonouredForCommands, " "), spec.name) == 0)
            fail("a command cannot be told of {}", dashed(spec.name));
    }
}

void fill_in(const Cell& cell, const Options& own, AlgorithmVariant& variant) {
    const auto a_truth = one_of<bool>({{"true", true}, {"false", false}});
    variant.exact = a_truth.read(own, "exact", true);
    variant.algorithm = variant.exact ? &kExactCommand : &kHeuristicCommand;
    variant.command.words.assign(own.all("command").begin(), own.all("command").end());
    if (variant.command.words.empty() || variant.command.words.front().empty())
        fail(R"(command takes a program and its arguments, such as ["./mine", "{{graph}}"])");
    if (variant.command.words.size() == 1 && contains(variant.command.words.front(), " {"))
        fail(R"(no shell reads a command, so list its words: ["./mine", "{{graph}}"])");
    if (own.has("load-limit")) variant.command.load_limit = a_time_span().read(own, "load-limit", {}).count();
    for (const char* limit : {"time-limit", "memory-limit"}) {
        if (own.has(limit)) variant.options.set(limit, own.text(limit));
    }
    if (a_truth.read(own, "verify", variant.options.has("verify"))) {
        variant.options.set("verify");
    } else {
        variant.options.erase("verify");
    }
    refuse_what_it_cannot_honour(cell, variant);
    variant.options.erase("stats");
    variant.request = cell.problem->read(variant.options);
}

}  // namespace

AlgorithmVariant make_command_variant(const Cell& cell, const Combination& settings, std::size_t line) {
    Options own;
    for (const Setting& setting : settings)
        add_setting(own, setting, setting.key, kCommandKeys, cell.file, "a command");
    AlgorithmVariant variant{.name = own.text("name", ""), .options = cell.options, .command = {.folder = cell.folder}};
    const auto ours = [&](const solve::Algorithm& algorithm) { return same_word(algorithm.name, variant.name); };
    if (!is_fit_name(variant.name) || contains(variant.name, ",") || same_word(variant.name, "auto") ||
        std::ranges::any_of(cell.problem->algorithms, ours))
        fail_at(cell.file, line, "a command needs a name of its own, without a slash, a comma or a control character");
    for (const Setting& setting : settings) {
        if (!setting.varies || setting.key == "name" || setting.key == "command") continue;
        variant.name += setting.label();
        variant.settings.push_back(setting);
    }
    try {
        fill_in(cell, own, variant);
    } catch (const InputError& error) {
        fail_at(cell.file, line, "{}", error.what());
    }
    return variant;
}

}  // namespace paretopath::study
