#include "paretopath/study/variants.h"

#include <algorithm>

#include "paretopath/base/text.h"
#include "paretopath/study/commands.h"
#include "paretopath/study/keys.h"
#include "paretopath/study/retired_keys.h"

namespace paretopath::study {
namespace {

bool lists_word(std::string_view words, std::string_view word) {
    return std::ranges::count(split(words, " "), word) > 0;
}

std::vector<OptionSpec> approximating_options(const solve::Problem& problem) {
    std::vector<OptionSpec> specs = problem.all_options();
    std::erase_if(specs, [](const OptionSpec& spec) { return spec.effect != OptionSpec::approximates; });
    return specs;
}

// The variants of a cell are checked against each other, so none may ask for another answer than the cell does.
std::vector<OptionSpec> variant_keys(const solve::Problem& problem, const solve::Algorithm& algorithm) {
    std::vector<OptionSpec> specs = keys_of(problem);
    std::erase_if(specs, [&](const OptionSpec& spec) {
        return spec.effect == OptionSpec::defines &&
               !(algorithm.guarantee == solve::Algorithm::heuristic && lists_word(algorithm.own_options, spec.name));
    });
    specs.push_back({"name", OptionSpec::single});
    return specs;
}

AlgorithmVariant make_variant(const Cell& cell, const Combination& settings, std::size_t line) {
    const auto named = std::ranges::find(settings, "name", &Setting::key);
    AlgorithmVariant variant{.name = named == settings.end() ? "auto" : lower(named->joined()),
                             .options = cell.options};
    const auto at_line = [&](const auto& work) {
        try {
            work();
        } catch (const InputError& error) {
            fail_at(cell.file, line, "{}", error.what());
        }
    };
    at_line([&] { variant.algorithm = &cell.problem->algorithm(variant.name); });
    const std::vector<OptionSpec> specs = variant_keys(*cell.problem, *variant.algorithm);
    for (const Setting& setting : settings) {
        if (setting.key == "name") continue;
        add_setting(variant.options, setting, setting.key, specs, cell.file, "an algorithm");
        variant.name += setting.label();
        variant.settings.push_back(setting);
    }
    at_line([&] {
        variant.request = read_request(*cell.problem, variant.options);
        cell.problem->check_honoured(*variant.algorithm, variant.request, variant.options);
    });
    variant.exact = variant.algorithm->guarantee == solve::Algorithm::exact &&
                    std::ranges::none_of(approximating_options(*cell.problem),
                                         [&](const OptionSpec& spec) { return variant.options.has(spec.name); });
    return variant;
}

AlgorithmVariant exact_counterpart(const Cell& cell) {
    const solve::Algorithm* algorithm = cell.variants.front().algorithm;
    AlgorithmVariant variant{.name = "reference", .algorithm = algorithm, .options = cell.options};
    if (algorithm->guarantee != solve::Algorithm::exact) {
        variant.algorithm = &cell.problem->algorithm("auto");
        for (const std::string& name : split(algorithm->own_options, " ")) {
            if (!lists_word(variant.algorithm->own_options, name)) variant.options.erase(name);
        }
    }
    for (const OptionSpec& spec : approximating_options(*cell.problem)) variant.options.erase(spec.name);
    variant.request = read_request(*cell.problem, variant.options);
    return variant;
}

// Gives each inexact variant an exact one to be compared with. That is the same algorithm if it runs exactly too, so
// that the ratio of times shows the approximation alone.
void choose_references(std::vector<AlgorithmVariant>& variants) {
    for (AlgorithmVariant& variant : variants) {
        for (std::size_t i = 0; !variant.exact && i < variants.size(); ++i) {
            if (!variants[i].exact) continue;
            const bool same = variants[i].algorithm == variant.algorithm;
            if (same || !variant.reference) variant.reference = i;
            if (same) break;
        }
    }
}

}  // namespace

void add_variants(Cell& cell, const TomlItem& algorithms, bool with_reference) {
    const std::span entries =
        algorithms.kind == TomlItem::list ? std::span(algorithms.items) : std::span(&algorithms, 1);
    for (const TomlItem& entry : entries) {
        if (entry.kind == TomlItem::list)
            fail_at(cell.file, entry.line, "an algorithm is a name or a table, not a list");
        const Setting named{"name", "name", {entry.text}, entry.line};
        const auto all = entry.kind == TomlItem::table
                             ? expand_matrix(entry, cell.file, [](std::string_view key) { return key == "command"; })
                             : std::vector<Combination>(1, Combination(1, named));
        for (const Combination& settings : all) {
            const bool is_command = std::ranges::count(settings, "command", &Setting::key) > 0;
            AlgorithmVariant variant = (is_command ? make_command_variant : make_variant)(cell, settings, entry.line);
            if (std::ranges::count(cell.variants, variant.name, &AlgorithmVariant::name) > 0)
                fail_at(cell.file, entry.line, "the algorithm {} is listed twice", quote(variant.name));
            cell.variants.push_back(std::move(variant));
        }
    }
    if (cell.variants.empty()) fail_at(cell.file, algorithms.line, "the list of algorithms is empty");
    if (with_reference && std::ranges::none_of(cell.variants, &AlgorithmVariant::exact))
        cell.variants.push_back(exact_counterpart(cell));
    choose_references(cell.variants);
}

}  // namespace paretopath::study
