#include "paretopath/io/xml.h"

#include "paretopath/base/text.h"
#include "paretopath/io/limits.h"

namespace paretopath::io {

XmlDocument::XmlDocument(const Source& source) : lines_(source.text) {
    constexpr unsigned kOptions = pugi::parse_default | pugi::parse_embed_pcdata;  // text takes no node of its own
    const auto result = document_.load_buffer(source.text.data(), source.text.size(), kOptions, pugi::encoding_utf8);
    if (!result) {
        fail_at(source.name, lines_.at(static_cast<std::size_t>(result.offset)), "damaged or cut-off XML: {}",
                lower(result.description()));
    }
    struct DepthCheck : pugi::xml_tree_walker {
        pugi::xml_node too_deep;
        bool for_each(pugi::xml_node& node) override {
            if (depth() >= static_cast<int>(kMaxNesting)) too_deep = node;
            return too_deep.empty();
        }
    } check;
    if (!document_.traverse(check))
        fail_at(source.name, line_of(check.too_deep), "nested deeper than {} levels", kMaxNesting);
}

bool is_xml_with(const Source& source, std::string_view tag) {
    const std::string_view start = trim(source.text.substr(0, 1 << 14));
    return start.starts_with('<') && contains(start, tag);
}

}  // namespace paretopath::io
