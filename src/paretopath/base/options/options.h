// Named settings as the user typed them, on the command line, in a study file or for paretopath.h.
// No search sees them as text: a Description turns them into a struct.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace paretopath::inline base {

// What the help and the parsers need to know of one option.
struct OptionSpec {
    enum Arity { flag, single, repeated };
    // What setting the option does to an answer that is not cut short.
    enum Effect {
        defines,       // it asks for another answer
        approximates,  // it asks for a near match of the same answer
        neutral,       // it changes only how the answer is found or checked
    };

    std::string_view name;
    Arity arity;
    std::string_view placeholder;
    std::string_view help;
    Effect effect = defines;
};

// An option's name as a flag: "-k" or "--max".
std::string dashed(std::string_view name);

// The texts that were given for each option's name.
class Options {
public:
    using Values = std::map<std::string, std::vector<std::string>, std::less<>>;

    Options() = default;
    // A name may repeat. A flag's value is empty.
    Options(std::initializer_list<std::pair<std::string_view, std::string_view>> settings);

    void add(std::string_view name, std::string_view value = "") { values_[std::string(name)].emplace_back(value); }
    void set(std::string_view name, std::string_view value = "") { values_[std::string(name)] = {std::string(value)}; }
    void erase(std::string_view name) { values_.erase(std::string(name)); }

    bool has(std::string_view name) const { return values_.contains(name); }
    std::span<const std::string> all(std::string_view name) const;
    const Values& values() const { return values_; }

    // These return an option's value. They throw InputError for a bad value and, if there is no fallback, for a
    // missing one.
    const std::string& text(std::string_view name) const;
    std::string text(std::string_view name, std::string_view fallback) const;
    std::uint64_t count(std::string_view name, std::uint64_t least, std::uint64_t most) const;
    std::uint64_t count(std::string_view name, std::uint64_t least, std::uint64_t most, std::uint64_t fallback) const;

    // Throws InputError for an option that `specs` lacks, or that is repeated and may not be. `owner` goes into the
    // message.
    void require_known(std::span<const OptionSpec> specs, std::string_view owner) const;

private:
    Values values_;
};

// Splits "NAME=VALUE" at the last equals sign.
std::pair<std::string, std::string> split_setting(std::string_view text, std::string_view option);

}  // namespace paretopath::inline base
