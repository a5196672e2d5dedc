// NetworkX's node-link JSON, read as a stream of events so that numbers keep their digits and errors their lines.
#include <nlohmann/json.hpp>

#include "paretopath/base/text.h"
#include "paretopath/io/formats.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/limits.h"

namespace paretopath::io {
namespace {

using Json = nlohmann::json;

// Shows how far the parser has read, which its events do not tell.
struct TrackedChars {
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = const char&;

    const char** at;

    reference operator*() const { return **at; }
    TrackedChars& operator++() {
        ++*at;
        return *this;
    }
    bool operator==(const TrackedChars& other) const { return *at == *other.at; }
};

// Depth 1 is the document, 2 the list of nodes or links, 3 one of them, 4 a list or object in an attribute.
class Reader final : public Json::json_sax_t {
public:
    explicit Reader(const Source& source)
        : source_(source), at_(source.text.data()), lines_(source.text), builder_(source.name) {}

    Graph read() {
        const char* end = at_ + source_.text.size();
        Json::sax_parse(TrackedChars{&at_}, TrackedChars{&end}, this);
        if (!links_seen_) fail("{}: no list 'links' or 'edges', so this is not node-link JSON", source_.name);
        builder_.require_declared();
        if (positions_seen_) builder_.guess_geographic();
        return builder_.finish();
    }

    bool null() override { return scalar(""); }
    bool boolean(bool value) override { return scalar(value ? "true" : "false"); }
    bool number_integer(number_integer_t value) override { return scalar(std::to_string(value)); }
    bool number_unsigned(number_unsigned_t value) override { return scalar(std::to_string(value)); }
    bool number_float(number_float_t /*value*/, const string_t& digits) override { return scalar(digits); }
    bool string(string_t& value) override { return scalar(value); }
    bool binary(binary_t& /*value*/) override { return true; }

    bool key(string_t& name) override {
        if (depth_ == 1) section_ = name;
        if (depth_ == 3 && in_elements()) attributes_.emplace_back(name, "");
        return true;
    }
    bool start_object(std::size_t /*size*/) override {
        if (depth_ == 2 && in_elements()) {
            builder_.at_line(element_line_ = line());
            attributes_.clear();
        }
        if (depth_ == 3) in_list_ = false;
        return descend();
    }
    bool end_object() override {
        if (--depth_ == 2 && in_elements()) finish_element();
        return true;
    }
    bool start_array(std::size_t /*size*/) override {
        if (depth_ == 1 && in_elements() && section_ != "nodes") links_seen_ = true;
        if (depth_ == 3) in_list_ = true;
        return descend();
    }
    bool end_array() override {
        --depth_;
        return true;
    }
    bool parse_error(std::size_t /*position*/, const std::string& token, const Json::exception& /*error*/) override {
        fail_at(source_.name, line(), "damaged or cut-off JSON near {}", quote(token));
    }

private:
    std::size_t line() { return lines_.at(static_cast<std::size_t>(at_ - source_.text.data())); }
    bool in_elements() const { return section_ == "nodes" || section_ == "links" || section_ == "edges"; }

    bool descend() {
        if (++depth_ > kMaxNesting) fail_at(source_.name, line(), "nested deeper than {} levels", kMaxNesting);
        return true;
    }

    bool scalar(std::string_view text) {
        if (depth_ == 1 && section_ == "directed") builder_.set_directed(text == "true" || text == "1");
        if (in_elements() && !attributes_.empty() && (depth_ == 3 || (depth_ == 4 && in_list_))) {
            std::string& value = attributes_.back().second;  // a list, such as of risks, becomes "a;b"
            value.append(value.empty() ? "" : ";").append(text);
        }
        return true;
    }

    const std::string& required(std::string_view wanted) const {
        for (const auto& [name, value] : attributes_) {
            if (name == wanted) return value;
        }
        fail_at(source_.name, element_line_, "'{}' is missing", wanted);
    }

    void finish_element() {
        const bool is_node = section_ == "nodes";
        const NodeId node = is_node ? builder_.declare(required("id")) : builder_.node(required("source"));
        if (!is_node) builder_.link(node, builder_.node(required("target")));
        for (const auto& [name, value] : attributes_) {
            if (!is_node) {
                if (name != "source" && name != "target" && !value.empty())
                    builder_.cell(builder_.column(name), trim(value));
            } else if (const auto place = name == "pos" ? split(value, ";") : std::vector<std::string>{};
                       place.size() == 2) {
                builder_.place(node, place[0], place[1]);
                positions_seen_ = true;
            } else {
                builder_.node_attribute(node, name, value);
            }
        }
    }

    const Source& source_;
    const char* at_;
    LineCounter lines_;
    GraphBuilder builder_;
    std::size_t depth_ = 0, element_line_ = 0;
    std::string section_;
    bool in_list_ = false, links_seen_ = false, positions_seen_ = false;
    std::vector<std::pair<std::string, std::string>> attributes_;
};

// Python writes NaN and Infinity, which JSON lacks. They become null, a missing value.
Graph read_node_link(const Source& source, const ReadSettings& /*settings*/) {
    if (!contains(source.text, "NaN") && !contains(source.text, "Infinity")) return Reader(source).read();
    std::string plain;
    bool quoted = false;
    for (std::string_view rest = source.text; !rest.empty();) {
        std::size_t odd = 0;
        for (const std::string_view word : {"NaN", "Infinity", "-Infinity"})
            odd = !quoted && rest.starts_with(word) ? word.size() : odd;
        const std::string_view piece = rest.substr(0, odd > 0 ? odd : rest[0] == '\\' ? 2 : 1);
        quoted = quoted != (rest[0] == '"');
        plain += odd > 0 ? "null" : piece;
        rest.remove_prefix(piece.size());
    }
    return Reader(source_from_text(source.name, plain)).read();
}

}  // namespace

const Format kNodeLink{"json", [](const Source& source) { return first_content(source, "").starts_with('{'); },
                       read_node_link};

}  // namespace paretopath::io
