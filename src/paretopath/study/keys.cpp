#include "paretopath/study/keys.h"

#include <algorithm>

#include "paretopath/base/text.h"

namespace paretopath::study {

bool is_fit_name(std::string_view name) {
    return !name.empty() && name != "." && !contains(name, "/") && printable(name) == name;
}

void refuse_key(const std::string& file, std::size_t line, std::string_view key, std::string_view where,
                std::span<const std::string> known) {
    std::vector<std::string> names(known.begin(), known.end());
    for (std::string& name : names) std::ranges::replace(name, '-', '_');
    std::string typed(key);
    std::ranges::replace(typed, '-', '_');
    const std::string hint = did_you_mean(typed, names);
    fail_at(file, line, "{} has no key {}{}", where, quote(typed),
            hint.empty() ? "; it has " + join(names, ", ") : hint);
}

void add_setting(Options& options, const Setting& setting, std::string_view key, std::span<const OptionSpec> specs,
                 const std::string& file, std::string_view where) {
    const std::string_view head = key.substr(0, key.find('.'));
    const auto spec = std::ranges::find(specs, head, &OptionSpec::name);
    if (spec == specs.end()) {
        std::vector<std::string> names;
        for (const OptionSpec& known : specs) names.emplace_back(known.name);
        refuse_key(file, setting.line, head, where, names);
    }
    // An option that may be repeated may also be given no times, as in `avoid = []`.
    if (setting.is_empty_axis || (setting.values.empty() && spec->arity != OptionSpec::repeated))
        fail_at(file, setting.line, "{} is an empty list", quote(setting.name));
    if (head != key) {  // max = { delay = 10 }
        if (spec->arity != OptionSpec::repeated) fail_at(file, setting.line, "{} takes no table", quote(head));
        options.add(head, setting.name + "=" + setting.joined());
    } else if (spec->arity == OptionSpec::repeated) {
        for (const std::string& value : setting.values) options.add(key, value);
    } else if (spec->arity == OptionSpec::single) {
        options.set(key, setting.joined());
    } else if (setting.joined() == "true") {
        options.set(key);
    } else if (setting.joined() != "false") {
        fail_at(file, setting.line, "{} takes true or false, not {}", quote(setting.name), quote(setting.joined()));
    }
}

}  // namespace paretopath::study
