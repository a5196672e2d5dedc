// GML, as the Topology Zoo, NetworkX and igraph write it: keys with numbers, strings or bracketed lists.
#include <algorithm>
#include <charconv>

#include "paretopath/base/text.h"
#include "paretopath/io/formats.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/limits.h"

namespace paretopath::io {
namespace {

// The character of "amp" or "#246"; 0 if it is none.
std::uint32_t entity_code(std::string_view name) {
    if (!name.starts_with('#'))
        return name == "amp"    ? '&'
               : name == "quot" ? '"'
               : name == "lt"   ? '<'
               : name == "gt"   ? '>'
               : name == "apos" ? '\''
                                : 0;
    const bool hex = name.starts_with("#x");
    std::uint32_t code = 0;
    std::from_chars(name.data() + (hex ? 2 : 1), name.data() + name.size(), code, hex ? 16 : 10);
    return code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0 : code;
}

std::string without_entities(std::string_view text) {
    if (!contains(text, "&")) return std::string(text);
    std::string out;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const std::size_t end = text[i] == '&' ? text.substr(i, 10).find(';') : std::string_view::npos;
        if (const std::uint32_t code = end == std::string_view::npos ? 0 : entity_code(text.substr(i + 1, end - 1))) {
            append_utf8(out, code);
            i += end;
        } else {
            out += text[i];
        }
    }
    return out;
}

class Parser {
public:
    explicit Parser(const Source& source) : source_(source), rest_(source.text), builder_(source.name) {}

    Graph parse() {
        bool seen = false;
        for (std::string_view key = token(); !key.empty(); key = token()) {
            const std::string_view value = value_of(key);
            if (value != "[") continue;
            if (!same_word(key, "graph")) {
                skip_list(1);
            } else if (std::exchange(seen, true)) {
                fail_here("a second graph; keep one a file");
            } else {
                read_graph();
            }
        }
        builder_.require_declared();
        return builder_.finish();
    }

private:
    [[noreturn]] void fail_here(std::string_view cause) const { fail_at(source_.name, line_, "{}", cause); }

    // Empty at the end. A string keeps its opening quote, which tells it from a bracket.
    std::string_view token() {
        for (; !rest_.empty() && (is_blank(rest_[0]) || rest_[0] == '#'); rest_.remove_prefix(1)) {
            if (rest_[0] == '#') rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size() - 1));
            line_ += rest_[0] == '\n' ? 1 : 0;
        }
        if (rest_.empty()) return {};
        const bool string = rest_[0] == '"';
        std::size_t length = 1;
        if (string) {
            length = rest_.find('"', 1);
            if (length == std::string_view::npos) fail_here("a string never closes; is the file cut off?");
            line_ += static_cast<std::size_t>(std::ranges::count(rest_.substr(0, length), '\n'));
        } else if (rest_[0] != '[' && rest_[0] != ']') {
            while (length < rest_.size() && !is_blank(rest_[length]) && rest_[length] != '[' && rest_[length] != ']')
                ++length;
        }
        const std::string_view word = rest_.substr(0, length);
        rest_.remove_prefix(length + (string ? 1 : 0));
        return word;
    }

    std::string_view value_of(std::string_view key) {
        const std::string_view value = token();
        if (key == "[" || key == "]" || key.starts_with('"'))
            fail_here(fmt::format("expected a key, not {}", quote(key)));
        if (value.empty() || value == "]") fail_here(fmt::format("{} has no value; is the file cut off?", quote(key)));
        return value;
    }

    static std::string text(std::string_view value) {
        return value.starts_with('"') ? without_entities(value.substr(1)) : std::string(value);
    }

    // Calls visit(key, value) up to the closing bracket. For a list the value is "[", and `visit` consumes it.
    template <class Visit>
    void each_entry(const Visit& visit) {
        for (std::string_view key = token(); key != "]"; key = token()) {
            if (key.empty()) fail_here("a list never closes; is the file cut off?");
            visit(key, value_of(key));
        }
    }

    void skip_list(std::size_t depth) {
        if (depth > kMaxNesting) fail_here(fmt::format("nested deeper than {} levels", kMaxNesting));
        each_entry([&](std::string_view, std::string_view value) {
            if (value == "[") skip_list(depth + 1);
        });
    }

    void collect_attributes() {
        each_entry([&](std::string_view key, std::string_view value) {
            if (value != "[") {
                attributes_.emplace_back(key, value);
            } else {
                skip_list(3);
            }
        });
    }

    std::string required(std::string_view wanted, std::size_t line) const {
        for (const auto& [key, value] : attributes_) {
            if (same_word(key, wanted)) return text(value);
        }
        fail_at(source_.name, line, "'{}' is missing", wanted);
    }

    void read_element(bool is_node) {
        const std::size_t line = line_;
        builder_.at_line(line);
        attributes_.clear();
        collect_attributes();
        const NodeId node = is_node ? builder_.declare(required("id", line)) : builder_.node(required("source", line));
        if (!is_node) builder_.link(node, builder_.node(required("target", line)));
        bool repeats = false;
        for (const auto& [key, value] : attributes_) {
            if (is_node) {
                builder_.node_attribute(node, key, text(value));
            } else if (!same_word(key, "source") && !same_word(key, "target")) {
                const std::size_t column = builder_.column(key);
                repeats = repeats || std::ranges::count(values_, column, &RawValue::first) > 0;
                values_.emplace_back(column, value);
            }
        }
        repeats ? add_lists() : add_values();
        values_.clear();
    }

    void add_values() {
        for (const auto& [column, value] : values_) builder_.cell(column, trim(text(value)));
    }

    // NetworkX writes a list by repeating its key, and makes up a first item for a list of one.
    void add_lists() {
        std::vector<GraphBuilder::Value> items;
        for (const auto& [column, value] : values_)
            items.emplace_back(column, value == "\"_networkx_list_start" ? "" : trim(text(value)));
        builder_.cells(items);
    }

    void read_graph() {
        each_entry([&](std::string_view key, std::string_view value) {
            if (value != "[") {
                if (same_word(key, "directed")) builder_.set_directed(text(value) != "0");
            } else if (same_word(key, "node") || same_word(key, "edge")) {
                read_element(same_word(key, "node"));
            } else {
                skip_list(2);
            }
        });
    }

    const Source& source_;
    std::string_view rest_;
    std::size_t line_ = 1;
    GraphBuilder builder_;
    std::vector<std::pair<std::string_view, std::string_view>> attributes_;
    using RawValue = std::pair<std::size_t, std::string_view>;
    std::vector<RawValue> values_;  // of the latest link, by column
};

bool recognise_gml(const Source& source) {
    Lines lines(source);
    for (int i = 0; i < 10 && lines.next_content("#"); ++i) {
        if (!same_word(lines.text().substr(0, 5), "graph")) continue;
        const std::string_view rest = trim(lines.text().substr(5));
        return rest.starts_with('[') || (rest.empty() && lines.next_content("#") && lines.text().starts_with('['));
    }
    return false;
}

}  // namespace

const Format kGml{"gml", recognise_gml,
                  [](const Source& source, const ReadSettings&) { return Parser(source).parse(); }};

}  // namespace paretopath::io
