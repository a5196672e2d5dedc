#include "paretopath/base/options/options.h"

#include <algorithm>

#include "paretopath/base/error.h"
#include "paretopath/base/options/values.h"
#include "paretopath/base/text.h"

namespace paretopath::inline base {

std::string dashed(std::string_view name) { return fmt::format("{}{}", name.size() == 1 ? "-" : "--", name); }

Options::Options(std::initializer_list<std::pair<std::string_view, std::string_view>> settings) {
    for (const auto& [name, value] : settings) add(name, value);
}

std::span<const std::string> Options::all(std::string_view name) const {
    const auto found = values_.find(name);
    if (found == values_.end()) return {};
    return found->second;
}

const std::string& Options::text(std::string_view name) const {
    if (!has(name)) fail("{} is required", dashed(name));
    return all(name).back();
}

std::string Options::text(std::string_view name, std::string_view fallback) const {
    return has(name) ? text(name) : std::string(fallback);
}

std::uint64_t Options::count(std::string_view name, std::uint64_t least, std::uint64_t most) const {
    return a_count(least, most).read(*this, name);
}

std::uint64_t Options::count(std::string_view name, std::uint64_t least, std::uint64_t most,
                             std::uint64_t fallback) const {
    return has(name) ? count(name, least, most) : fallback;
}

void Options::require_known(std::span<const OptionSpec> specs, std::string_view owner) const {
    for (const auto& [name, values] : values_) {
        const auto spec = std::ranges::find(specs, name, &OptionSpec::name);
        if (spec == specs.end()) {
            Suggestions suggestions(name);
            for (const OptionSpec& known : specs) suggestions.consider(known.name);
            fail("{} does not take {}{}", owner, dashed(name), suggestions.hint());
        }
        if (spec->arity == OptionSpec::flag && !values.empty() && !values[0].empty())
            fail("{} is a flag: give it an empty value, or leave it out", dashed(name));
        if (values.size() > 1 && spec->arity != OptionSpec::repeated) fail("{} is given twice", dashed(name));
    }
}

std::pair<std::string, std::string> split_setting(std::string_view text, std::string_view option) {
    const std::size_t equals = text.rfind('=');
    if (equals == std::string_view::npos) fail("{} takes NAME=VALUE, not {}", dashed(option), quote(text));
    return {std::string(trim(text.substr(0, equals))), std::string(trim(text.substr(equals + 1)))};
}

}  // namespace paretopath::inline base
