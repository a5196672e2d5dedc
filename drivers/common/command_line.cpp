#include "drivers/common/command_line.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <list>
#include <string>
#include <vector>

#include "paretopath/base/error.h"
#include "paretopath/base/storage/file.h"
#include "paretopath/base/system/machine.h"
#include "paretopath/base/text.h"

namespace paretopath::cli {
namespace {

// One command as CLI11 knows it.
struct Declared {
    const Command* command;
    CLI::App* app;
    std::vector<CLI::Option*> words;
    std::vector<std::pair<OptionSpec, CLI::Option*>> options;
};

void declare(const Command& command, CLI::App& app, std::list<Declared>& all) {
    Declared& declared = all.emplace_back(Declared{&command, &app, {}, {}});
    app.footer(command.footer)->allow_extras();
    for (const std::string& word : command.words) {
        const bool repeats = word.ends_with("...");
        CLI::Option* option = app.add_option(word.substr(0, word.find_first_of(".?")))->type_name("");
        declared.words.push_back(
            repeats ? option->expected(1, CLI::detail::expected_max_vector_size)->allow_extra_args() : option);
    }
    for (const OptionGroup& group : command.groups) {
        for (const OptionSpec& spec : group.specs) {
            const std::string name = spec.name == "output" ? "-o,--output" : dashed(spec.name);
            CLI::Option* option = spec.arity == OptionSpec::flag
                                      ? app.add_flag(name)->disable_flag_override()
                                      : app.add_option(name)->type_name(std::string(spec.placeholder));
            declared.options.emplace_back(spec, option->description(std::string(spec.help))
                                                    ->group(group.title)
                                                    ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll));
        }
    }
    for (const Command& inner : command.commands) declare(inner, *app.add_subcommand(inner.name, inner.summary), all);
    if (!command.commands.empty()) app.require_subcommand(0, 1);
}

[[noreturn]] void refuse_extra(const Declared& declared, const std::string& word) {
    Suggestions suggestions(word.substr(0, word.find('=')));
    for (const auto& option : declared.options) suggestions.consider(dashed(option.first.name));
    for (const Command& inner : declared.command->commands) suggestions.consider(inner.name);
    const std::string hint = suggestions.hint();
    fail("{} does not take {}{}", declared.command->name, quote(word), hint.empty() ? "; see --help" : hint);
}

// In `--to A B` the word B would be taken for a file.
void refuse_second_value(const Declared& declared, const std::vector<std::string>& typed) {
    std::vector<std::string> words = declared.app->remaining();
    for (const CLI::Option* word : declared.words)
        words.insert(words.end(), word->results().begin(), word->results().end());
    if (words.size() <= declared.words.size()) return;
    for (std::size_t i = 1; i < typed.size(); ++i) {
        const std::string& word = typed[i];
        std::error_code absent;
        if (word.starts_with('-') || std::ranges::count(words, word) == 0 || std::filesystem::exists(word, absent))
            continue;
        for (const auto& option : declared.options) {
            const std::string flag = dashed(option.first.name);
            const bool joined = typed[i - 1].starts_with(flag + '=');
            if (option.first.arity != OptionSpec::repeated || !(joined || (i > 1 && typed[i - 2] == flag))) continue;
            fail("{0} takes one value; for several, repeat {0}: {0} {1} {0} {2}", flag,
                 typed[i - 1].substr(joined ? flag.size() + 1 : 0), word);
        }
    }
}

// `help COMMAND` is `COMMAND --help`, wherever a command may stand.
std::vector<std::string> with_help_as_flag(const Command& program, std::vector<std::string> typed) {
    bool help = false;
    const Command* command = &program;
    for (auto word = typed.begin(); word != typed.end() && !command->commands.empty();) {
        const auto inner = std::ranges::find(command->commands, *word, &Command::name);
        if (*word == "help") {
            help = true;
            word = typed.erase(word);
        } else if (inner != command->commands.end()) {
            command = &*inner;
            ++word;
        } else if (help && !word->starts_with('-')) {
            Suggestions suggestions(*word);
            for (const Command& known : command->commands) suggestions.consider(known.name);
            fail("{} has no command {}{}", command->name, quote(*word), suggestions.hint());
        } else {
            break;
        }
    }
    if (help) typed.emplace_back("--help");
    return typed;
}

int dispatch(const std::list<Declared>& all, const std::vector<std::string>& typed) {
    const Declared* chosen = &all.front();
    for (const Declared& declared : all) {
        if (!declared.app->parsed()) continue;
        refuse_second_value(declared, typed);
        if (const auto extras = declared.app->remaining(); !extras.empty()) refuse_extra(declared, extras.front());
        chosen = &declared;
    }
    if (!chosen->command->run) {
        std::fputs(chosen->app->help().c_str(), stderr);
        return kBadInput;
    }
    Arguments arguments;
    for (const CLI::Option* word : chosen->words) {
        const bool optional = word == chosen->words.back() && chosen->command->words.back().ends_with('?');
        if (word->count() == 0 && !optional) fail("{} needs {}; see --help", chosen->command->name, word->get_name());
        arguments.words.insert(arguments.words.end(), word->results().begin(), word->results().end());
    }
    for (const auto& [spec, option] : chosen->options) {
        if (spec.arity == OptionSpec::single && option->count() > 1) fail("{} is given twice", dashed(spec.name));
        if (spec.arity == OptionSpec::flag && option->count() > 0) arguments.options.set(spec.name);
        if (spec.arity == OptionSpec::flag) continue;
        for (const std::string& value : option->results()) arguments.options.add(spec.name, value);
    }
    const int code = chosen->command->run(arguments);
    if (std::fflush(stdout) != 0) fail("cannot write the output: {}", system_message());
    return code;
}

void lay_out_help(auto& formatter) {
    formatter.column_width(32);
    // Newer versions of CLI11 would reflow the tables and examples.
    if constexpr (requires { formatter.enable_footer_formatting(false); }) formatter.enable_footer_formatting(false);
}

}  // namespace

void print_note(std::string_view note) { fmt::print(stderr, "note: {}\n", printable(note)); }

void print(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size())
        fail("cannot write the output: {}", system_message());
}

int run_program(const Command& program, int argc, char** argv) {
    const auto report = [&](std::string_view message, int code) {
        std::fflush(stdout);
        fmt::print(stderr, "{}: {}\n", program.name, printable(message));
        return code;
    };
    // A file size limit then fails the write that meets it, so that the unfinished file is removed.
    std::signal(SIGXFSZ, SIG_IGN);
    CLI::App app(program.summary, program.name);
    try {
        lay_out_help(*app.get_formatter());
        app.set_version_flag("--version",
                             fmt::format("{} {} (commit {})", program.name, build_info().version, build_info().commit));
        std::list<Declared> all;
        declare(program, app, all);
        const std::vector<std::string> typed = with_help_as_flag(program, {argv + 1, argv + argc});
        app.parse(std::vector(typed.rbegin(), typed.rend()));  // CLI11 takes them last first
        return dispatch(all, typed);
    } catch (const CLI::Success& request) {
        return app.exit(request);
    } catch (const CheckFailed& error) {
        return report(error.what(), kCheckFailed);
    } catch (const std::bad_alloc&) {
        return report("out of memory", kIncomplete);
    } catch (const std::exception& error) {
        return report(error.what(), kBadInput);
    }
}

}  // namespace paretopath::cli
