#include "paretopath/base/options.h"

#include <algorithm>

#include "paretopath/base/decimal.h"
#include "paretopath/base/error.h"
#include "paretopath/base/text.h"

namespace paretopath {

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
    const auto number = parse_decimal(trim(text(name)));
    const auto whole = number && number->digits >= 0 && number->decimals() == 0 ? number->scaled(0) : std::nullopt;
    const auto value = static_cast<std::uint64_t>(whole.value_or(0));
    if (!whole || value < least || value > most) {
        fail("{} takes a whole number from {} to {}, not {}", dashed(name), least, most, quote(text(name)));
    }
    return value;
}

std::uint64_t Options::count(std::string_view name, std::uint64_t least, std::uint64_t most,
                             std::uint64_t fallback) const {
    return has(name) ? count(name, least, most) : fallback;
}

double Options::number(std::string_view name, double least, double most, double fallback) const {
    if (!has(name)) return fallback;
    const auto number = parse_decimal(trim(text(name)));
    if (!number || number->approximate() < least || number->approximate() > most) {
        fail("{} takes a number from {:g} to {:g}, not {}", dashed(name), least, most, quote(text(name)));
    }
    return number->approximate();
}

std::uint64_t Options::bytes(std::string_view name, std::uint64_t fallback) const {
    if (!has(name)) return fallback;
    const std::string size = lower(text(name));
    const std::size_t split = std::min(size.find_first_of("kmgtb"), size.size());
    const auto number = parse_decimal(trim(std::string_view(size).substr(0, split)));
    std::string_view unit = trim(std::string_view(size).substr(split));
    double value = number ? number->approximate() : 0;
    if (const std::size_t power = unit.empty() ? 4 : std::string_view("kmgt").find(unit.front()); power < 4) {
        value *= static_cast<double>(std::uint64_t{1024} << 10 * power);
        unit.remove_prefix(unit.ends_with("ib") ? 2 : 1);
    }
    if ((!unit.empty() && unit != "b") || value < 1 || value > 0x1p62) {
        fail("{} takes a size such as 512M or 4G, not {}", dashed(name), quote(text(name)));
    }
    return static_cast<std::uint64_t>(value);
}

std::size_t Options::choice(std::string_view name, const std::vector<std::string>& choices) const {
    if (!has(name)) return 0;
    const auto found = std::ranges::find(choices, lower(text(name)));
    if (found == choices.end())
        fail("{} takes one of {}, not {}", dashed(name), join(choices, ", "), quote(text(name)));
    return static_cast<std::size_t>(found - choices.begin());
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

}  // namespace paretopath
