// An XML document whose errors name lines.
#pragma once

#include <pugixml.hpp>

#include "paretopath/io/source.h"

namespace paretopath::io {

class XmlDocument {
public:
    explicit XmlDocument(const Source& source);

    pugi::xml_node root() const { return document_.document_element(); }
    std::size_t line_of(pugi::xml_node node) { return lines_.at(static_cast<std::size_t>(node.offset_debug())); }

private:
    pugi::xml_document document_;
    LineCounter lines_;
};

// Whether the text is XML with that tag near its start.
bool is_xml_with(const Source& source, std::string_view tag);

}  // namespace paretopath::io
