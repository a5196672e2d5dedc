#include "paretopath/study/matrix.h"

#include <algorithm>
#include <map>

#include "paretopath/base/text.h"

namespace paretopath::study {
namespace {

struct Expander {
    const std::string& file;
    const std::function<bool(std::string_view)>& is_list;

    Setting setting(const TomlItem& item, const std::string& key, const std::string& name) const {
        Setting made{key, name, {}, item.line};
        if (item.kind == TomlItem::scalar) made.values.push_back(item.text);
        for (const TomlItem& element : item.items) {
            if (element.kind != TomlItem::scalar) fail_at(file, element.line, "{} is nested too deeply", quote(name));
            made.values.push_back(element.text);
        }
        return made;
    }

    std::vector<Combination> choices(const TomlItem& item, const std::string& key) const {
        if (item.kind == TomlItem::table) return product(item, key + ".");
        const bool flat = std::ranges::all_of(item.items, [](const TomlItem& i) { return i.kind == TomlItem::scalar; });
        if (item.items.empty() || (flat && is_list(key))) return {{setting(item, key, item.name)}};
        std::vector<Combination> all;
        for (const TomlItem& element : item.items) {
            const auto some = element.kind == TomlItem::table
                                  ? product(element, key + ".")
                                  : std::vector<Combination>{{setting(element, key, item.name)}};
            all.insert(all.end(), some.begin(), some.end());
            require_small(all.size(), item);
        }
        return all;
    }

    std::vector<Combination> product(const TomlItem& table, const std::string& prefix) const {
        std::vector<Combination> all(1);
        for (const TomlItem& entry : table.items) {
            const std::vector<Combination> options = choices(entry, prefix + entry.key);
            require_small(all.size() * options.size(), entry);
            std::vector<Combination> longer;
            for (const Combination& start : all) {
                for (const Combination& option : options) {
                    Combination& both = longer.emplace_back(start);
                    both.insert(both.end(), option.begin(), option.end());
                }
            }
            all = std::move(longer);
        }
        return all;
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

std::vector<Combination> expand_matrix(const TomlItem& table, const std::string& file,
                                       const std::function<bool(std::string_view)>& is_list) {
    std::vector<Combination> all = Expander{file, is_list}.product(table, "");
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
