#include "paretopath/base/name_index.h"

#include <bit>

#include "paretopath/base/storage/hash.h"

namespace paretopath::inline base {
namespace {

constexpr std::uint64_t kHashed = std::uint64_t{1} << 63;

std::uint64_t key_of(std::string_view name) {
    if (name.size() > 7) return hash_text(name) | kHashed;
    std::uint64_t key = 1;
    for (const char c : name) key = key << 8 | static_cast<unsigned char>(c);
    return key;
}

}  // namespace

std::size_t NameIndex::home(std::uint64_t key) const {
    return (key ^ key >> 29) * 0x9E3779B97F4A7C15 >> (64 - std::countr_zero(table_.size()));
}

std::size_t NameIndex::locate(std::string_view name, std::uint64_t key) const {
    for (std::size_t at = home(key);; at = (at + 1) & (table_.size() - 1)) {
        const TableEntry& slot = table_[at];
        if (slot.key == 0 || (slot.key == key && (key < kHashed || names_[slot.number_plus_one - 1] == name)))
            return at;
    }
}

std::optional<std::uint32_t> NameIndex::find(std::string_view name) const {
    const TableEntry& slot = table_[locate(name, key_of(name))];
    return slot.key == 0 ? std::nullopt : std::optional(slot.number_plus_one - 1);
}

std::uint32_t NameIndex::intern(std::string_view name) {
    const std::uint64_t key = key_of(name);
    TableEntry& slot = table_[locate(name, key)];
    if (slot.key != 0) return slot.number_plus_one - 1;
    names_.push_back(name);
    slot = {key, size()};
    ++listed_;
    if (3 * listed_ > 2 * table_.size()) grow();
    return size() - 1;
}

std::uint32_t NameIndex::add_unlisted(std::string_view name) {
    names_.push_back(name);
    return size() - 1;
}

void NameIndex::grow() {
    const std::vector<TableEntry> old = std::exchange(table_, std::vector<TableEntry>(2 * table_.size()));
    for (const TableEntry& slot : old) {
        if (slot.key == 0) continue;
        std::size_t at = home(slot.key);
        while (table_[at].key != 0) at = (at + 1) & (table_.size() - 1);
        table_[at] = slot;
    }
}

}  // namespace paretopath::inline base
