#include "paretopath/study/together.h"

#include <algorithm>
#include <set>

#include "paretopath/base/text.h"
#include "paretopath/study/keys.h"

namespace paretopath::study {
namespace {

// A key of a group, as the group writes it, and its value in the case.
struct GroupMember {
    std::string name, key;
    const TomlItem* value;
    bool is_axis;
};

// Adds the entries of a table, and those of the tables in it, by their keys with dots.
void list_entries(const TomlItem& table, const std::string& prefix, std::map<std::string, const TomlItem*>& entries) {
    for (const TomlItem& entry : table.items) {
        entries[prefix + entry.key] = &entry;
        if (entry.kind == TomlItem::table) list_entries(entry, prefix + entry.key + ".", entries);
    }
}

bool is_list_of_keys(const TomlItem& group) {
    const auto is_scalar = [](const TomlItem& item) { return item.kind == TomlItem::scalar; };
    return group.kind == TomlItem::list && group.items.size() > 1 && std::ranges::all_of(group.items, is_scalar);
}

class GroupReader {
public:
    GroupReader(const TomlItem& table, const std::string& file, const IsList& is_list)
        : file_(file), is_list_(is_list) {
        list_entries(table, "", entries_);
    }

    // Returns the keys of a group, or none if no key of it is a list.
    std::vector<std::string> read(const TomlItem& group) {
        std::vector<GroupMember> members;
        for (const TomlItem& name : group.items) members.push_back(member_named(name));
        if (std::ranges::none_of(members, &GroupMember::is_axis)) return {};
        require_equal_lists(members, group.line);
        require_distinct_rows(members, group.line);
        std::vector<std::string> keys(members.size());
        std::ranges::transform(members, keys.begin(), &GroupMember::key);
        return keys;
    }

private:
    GroupMember member_named(const TomlItem& name) {
        const std::string key = key_for(name.text);
        if (!entries_.contains(key)) {
            std::vector<std::string> known;
            for (const auto& entry : entries_) known.push_back(entry.first);
            refuse_key(file_, name.line, key, "together: the case's matrix", known);
        }
        if (named_.contains(key))
            fail_at(file_, name.line, "together names {} twice; a key can be in one group only", quote(name.text));
        named_.insert(key);
        const TomlItem* value = entries_.at(key);
        return {name.text, key, value, is_axis(*value, key, is_list_)};
    }

    void require_equal_lists(const std::vector<GroupMember>& members, std::size_t line) const {
        const GroupMember& first = members.front();
        for (const GroupMember& member : members) {
            const TomlItem& value = *member.value;
            if (!member.is_axis) {
                fail_at(file_, line, "together names {}, which is no list{} on line {}", quote(member.name),
                        value.kind == TomlItem::list ? " of lists" : "", value.line);
            }
            if (value.items.size() != first.value->items.size()) {
                fail_at(file_, line, "together needs lists of one length, but {} has {} values and {} has {}",
                        quote(first.name), first.value->items.size(), quote(member.name), value.items.size());
            }
        }
    }

    // One list of a group may repeat a value, so long as another differs there.
    void require_distinct_rows(const std::vector<GroupMember>& members, std::size_t line) const {
        std::set<std::vector<std::string>> rows;
        for (std::size_t position = 0; position < members.front().value->items.size(); ++position) {
            std::vector<std::string> row(members.size());
            for (std::size_t m = 0; m < members.size(); ++m) row[m] = members[m].value->items[position].written();
            if (rows.contains(row))
                fail_at(file_, line, "together: the values {} are listed twice", quote(join(row, ", ")));
            rows.insert(std::move(row));
        }
    }

    const std::string& file_;
    const IsList& is_list_;
    std::map<std::string, const TomlItem*> entries_;
    std::set<std::string> named_;  // by the groups so far
};

}  // namespace

Groups read_together(const TomlItem& together, const TomlItem& table, const std::string& file, const IsList& is_list) {
    if (together.kind != TomlItem::list || !std::ranges::all_of(together.items, is_list_of_keys)) {
        fail_at(file, together.line,
                R"(together takes lists of two keys or more, such as [["generate.nodes", "generate.domains"]])");
    }
    GroupReader reader(table, file, is_list);
    Groups groups;
    for (std::size_t number = 0; number < together.items.size(); ++number) {
        for (const std::string& key : reader.read(together.items[number])) groups[key] = number;
    }
    return groups;
}

}  // namespace paretopath::study
