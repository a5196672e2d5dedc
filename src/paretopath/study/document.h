// A TOML file as a plain tree that remembers lines and the order of keys.
#pragma once

#include <optional>

#include "paretopath/io/source.h"

namespace paretopath::study {

// A value of the file: a scalar, a list or a table.
struct TomlItem {
    enum Kind { scalar, list, table };

    Kind kind = table;
    std::string key;   // in a table: in lower case, with dashes for underscores
    std::string name;  // the key as written
    std::string text;  // of a scalar
    std::size_t line = 0;
    std::vector<TomlItem> items;

    // Returns the value much as TOML writes it, but without quotes.
    std::string written() const;
    // Returns a table's entry with this key, or null.
    const TomlItem* find(std::string_view wanted) const;
    // Removes an entry of a table and returns it.
    std::optional<TomlItem> take(std::string_view wanted);
    // Replaces this table's entries by those of `other`; tables are overlaid key by key.
    void overlay(const TomlItem& other);
};

// Returns the `key` of a name as written.
std::string key_for(std::string_view name);

// Returns the file's top table. Throws InputError, with the line.
TomlItem parse_document(const io::Source& source);

// Whether two texts set the same keys to the same values, `checkpoint_seconds` apart.
bool same_but_for_comments(std::string_view one, std::string_view other);

}  // namespace paretopath::study
