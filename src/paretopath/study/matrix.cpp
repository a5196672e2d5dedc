#include "paretopath/study/matrix.h"

#include <algorithm>
#include <set>

#include "paretopath/base/text.h"

namespace paretopath::study {
namespace {

// The settings of some of a table's keys, and the position that they take in the lists of each group among them.
struct PartialCombination {
    Combination settings;
    std::map<std::size_t, std::size_t> positions;

    bool agrees_with(const PartialCombination& other) const {
        return std::ranges::all_of(other.positions, [&](const auto& theirs) {
            const auto mine = positions.find(theirs.first);
            return mine == positions.end() || mine->second == theirs.second;
        });
    }

    PartialCombination followed_by(const PartialCombination& other) const {
        PartialCombination both = *this;
        both.settings.insert(both.settings.end(), other.settings.begin(), other.settings.end());
        both.positions.insert(other.positions.begin(), other.positions.end());
        return both;
    }
};

struct Expander {
    const std::string& file;
    const IsList& is_list;
    const Groups& groups;

    Setting setting(const TomlItem& item, const std::string& key, const std::string& name) const {
        Setting made{key, name, {}, item.line};
        if (item.kind == TomlItem::scalar) made.values.push_back(item.text);
        for (const TomlItem& element : item.items) {
            if (element.kind != TomlItem::scalar) fail_at(file, element.line, "{} is nested too deeply", quote(name));
            made.values.push_back(element.text);
        }
        return made;
    }

    std::vector<PartialCombination> choices(const TomlItem& item, const std::string& key) const {
        if (item.kind == TomlItem::table) return product(item, key + ".");
        if (!is_axis(item, key, is_list)) return {{.settings = {setting(item, key, item.name)}}};
        if (item.items.empty())
            return {{.settings = {{.key = key, .name = item.name, .line = item.line, .is_empty_axis = true}}}};
        const auto group = groups.find(key);
        if (group == groups.end()) require_distinct(item);
        std::vector<PartialCombination> all;
        for (std::size_t position = 0; position < item.items.size(); ++position) {
            const TomlItem& element = item.items[position];
            std::vector<PartialCombination> some =
                element.kind == TomlItem::table
                    ? product(element, key + ".")
                    : std::vector<PartialCombination>{{.settings = {setting(element, key, item.name)}}};
            for (PartialCombination& choice : some) {
                if (group != groups.end()) choice.positions[group->second] = position;
                all.push_back(std::move(choice));
            }
            require_small(all.size(), item);
        }
        return all;
    }

    std::vector<PartialCombination> product(const TomlItem& table, const std::string& prefix) const {
        std::vector<PartialCombination> all(1);
        for (const TomlItem& entry : table.items) {
            const std::vector<PartialCombination> options = choices(entry, prefix + entry.key);
            std::vector<PartialCombination> longer;
            for (const PartialCombination& start : all) {
                for (const PartialCombination& option : options) {
                    if (start.agrees_with(option)) longer.push_back(start.followed_by(option));
                }
                require_small(longer.size(), entry);
            }
            all = std::move(longer);
        }
        return all;
    }

    void require_distinct(const TomlItem& axis) const {
        std::set<std::string> seen;
        for (const TomlItem& element : axis.items) {
            std::string value = element.written();
            if (seen.contains(value)) fail_at(file, element.line, "{} lists {} twice", quote(axis.name), quote(value));
            seen.insert(std::move(value));
        }
    }

    void require_small(std::size_t count, const TomlItem& item) const {
        if (count > kMaxCells) fail_at(file, item.line, "the matrix has more than {} cells", kMaxCells);
    }
};

}  // namespace

std::string Setting::joined() const { return join(values, ","); }

std::string Setting::label() const {
    // A label drops its table's name, unless that would be ambiguous: `seed` is in three tables, and `max.delay` may
    // stand beside `link-max.delay`.
    const std::string shown = key.ends_with("seed") || key.starts_with("link-") ? key : key.substr(key.find('.') + 1);
    std::string text = printable(fmt::format(",{}={}", shown, join(values, "+")));
    std::ranges::replace(text, '/', '_');
    return text;
}

bool is_axis(const TomlItem& value, std::string_view key, const IsList& is_list) {
    const bool flat = std::ranges::all_of(value.items, [](const TomlItem& i) { return i.kind == TomlItem::scalar; });
    return value.kind == TomlItem::list && !(flat && is_list(key));
}

std::vector<Combination> expand_matrix(const TomlItem& table, const std::string& file, const IsList& is_list,
                                       const Groups& groups) {
    std::vector<Combination> all;
    for (PartialCombination& whole : Expander{file, is_list, groups}.product(table, ""))
        all.push_back(std::move(whole.settings));
    std::map<std::pair<std::string, std::vector<std::string>>, std::size_t> uses;
    for (const Combination& combination : all) {
        for (const Setting& setting : combination) ++uses[{setting.key, setting.values}];
    }
    for (Combination& combination : all) {
        for (Setting& setting : combination) setting.varies = uses[{setting.key, setting.values}] < all.size();
    }
    return all;
}

}  // namespace paretopath::study
