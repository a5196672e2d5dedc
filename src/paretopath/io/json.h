// The objects in a JSON document's lists, read as a stream so that numbers keep their digits and errors their lines.
#pragma once

#include <functional>

#include "paretopath/io/source.h"

namespace paretopath::io {

struct JsonField {
    enum Kind : std::uint8_t { text, other_scalar, list, nested_list };

    std::string within;  // the key of the inner object that holds it, if one does
    std::string name;
    Kind kind = other_scalar;
    std::string value = {};  // empty for null; a list's items with ; between them
    std::vector<std::string> items = {};
};

struct JsonRecord {
    std::string_view list;  // the keys that lead to its list, as in "elements/nodes"
    std::size_t row = 0;    // in a list of lists, which of them it is in
    std::size_t line = 0;
    std::vector<JsonField> fields;

    const JsonField* find(std::string_view name, std::string_view within = "") const;
    // Throws InputError if it is missing.
    const JsonField& required(const Source& source, std::string_view name, std::string_view within = "") const;
};

struct JsonOutline {
    JsonRecord top;                  // the document's own scalars
    std::vector<std::string> lists;  // those of `wanted` that it has
};

// Visits each object in the lists that are `wanted`.
JsonOutline read_json_records(const Source& source, std::initializer_list<std::string_view> wanted,
                              const std::function<void(const JsonRecord&)>& visit);

}  // namespace paretopath::io
