// Numbers distinct names in order of first appearance.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "paretopath/base/array.h"

namespace paretopath::inline base {

class NameIndex {
public:
    // Returns the number of a name, and gives a new name the next number.
    std::uint32_t intern(std::string_view name);
    std::optional<std::uint32_t> find(std::string_view name) const;
    // Numbers a new name that the caller will remember by itself: find() and intern() do not learn of it.
    std::uint32_t add_unlisted(std::string_view name);

    std::uint32_t size() const { return static_cast<std::uint32_t>(names_.size()); }
    std::string_view operator[](std::uint32_t number) const { return names_[number]; }
    Strings finish() { return names_.finish(); }

private:
    // A place in the hash table. A name of up to seven bytes is its own key, which spares a second cache miss to
    // compare it.
    struct TableEntry {
        std::uint64_t key = 0;
        std::uint32_t number_plus_one = 0;
    };

    std::size_t home(std::uint64_t key) const;
    std::size_t locate(std::string_view name, std::uint64_t key) const;
    void grow();

    StringsBuilder names_;
    std::vector<TableEntry> table_ = std::vector<TableEntry>(64);
    std::size_t listed_ = 0;
};

}  // namespace paretopath::inline base
