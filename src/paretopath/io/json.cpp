#include "paretopath/io/json.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "paretopath/base/text.h"
#include "paretopath/io/limits.h"

namespace paretopath::io {
namespace {

using Json = nlohmann::json;

constexpr std::size_t kLongestInnerKey = 64;  // it is copied to each of the object's fields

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

class RecordReader final : public Json::json_sax_t {
public:
    RecordReader(const Source& source, std::initializer_list<std::string_view> wanted,
                 const std::function<void(const JsonRecord&)>& visit)
        : source_(source), wanted_(wanted), visit_(visit), at_(source.text.data()), lines_(source.text) {}

    JsonOutline read() {
        const char* end = at_ + source_.text.size();
        Json::sax_parse(TrackedChars{&at_}, TrackedChars{&end}, this);
        return std::move(outline_);
    }

    bool null() override { return scalar(""); }
    bool boolean(bool value) override { return scalar(value ? "true" : "false"); }
    bool number_integer(number_integer_t value) override { return scalar(std::to_string(value)); }
    bool number_unsigned(number_unsigned_t value) override { return scalar(std::to_string(value)); }
    bool number_float(number_float_t /*value*/, const string_t& digits) override { return scalar(digits); }
    bool string(string_t& value) override { return scalar(value, JsonField::text); }
    bool binary(binary_t& /*value*/) override { return true; }

    bool key(string_t& name) override {
        keys_[depth_] = name;
        if (record_depth_ == 0 || field_list_depth_ != 0) return true;
        JsonField& field = record_.fields.emplace_back();
        field.name = name;
        if (depth_ > record_depth_) field.within = keys_[depth_ - 1].substr(0, kLongestInnerKey);
        return true;
    }
    bool start_object(std::size_t /*size*/) override {
        descend();
        if (field_list_depth_ != 0) record_.fields.back().kind = JsonField::nested_list;
        if (list_depth_ != 0 && record_depth_ == 0) {
            record_depth_ = depth_;
            record_.line = line();
            record_.fields.clear();
        }
        return true;
    }
    bool end_object() override {
        if (depth_-- != record_depth_) return true;
        record_depth_ = 0;
        visit_(record_);
        return true;
    }
    bool start_array(std::size_t /*size*/) override {
        descend();
        if (record_depth_ != 0) {
            record_.fields.back().kind = field_list_depth_ != 0 ? JsonField::nested_list : JsonField::list;
            if (field_list_depth_ == 0) field_list_depth_ = depth_;
        } else if (list_depth_ == 0 && depth_ <= 3) {
            open_list();
        }
        return true;
    }
    bool end_array() override {
        if (depth_ == field_list_depth_) field_list_depth_ = 0;
        if (record_depth_ == 0 && depth_ == list_depth_ + 1) ++record_.row;
        if (depth_-- == list_depth_) list_depth_ = 0;
        return true;
    }
    bool parse_error(std::size_t /*position*/, const std::string& token, const Json::exception& /*error*/) override {
        fail_at(source_.name, line(), "damaged or cut-off JSON near {}", quote(token));
    }

private:
    std::size_t line() { return lines_.at(static_cast<std::size_t>(at_ - source_.text.data())); }

    void descend() {
        if (++depth_ > kMaxNesting) fail_at(source_.name, line(), "nested deeper than {} levels", kMaxNesting);
        keys_[depth_].clear();
    }

    void open_list() {
        const std::string path = join(std::span(keys_).subspan(1, depth_ - 1), "/");
        const auto found = std::ranges::find(wanted_, path);
        if (found == wanted_.end()) return;
        outline_.lists.push_back(path);
        list_depth_ = depth_;
        record_.list = *found;
        record_.row = 0;
    }

    bool scalar(std::string_view text, JsonField::Kind kind = JsonField::other_scalar) {
        if (record_depth_ == 0) {
            if (depth_ == 1 && !keys_[1].empty())
                outline_.top.fields.push_back({"", keys_[1], kind, std::string(text)});
            return true;
        }
        JsonField& field = record_.fields.back();
        if (field_list_depth_ == 0) {
            field.kind = kind;
            field.value = text;
        } else if (depth_ == field_list_depth_ && !text.empty()) {
            field.value.append(field.value.empty() ? "" : ";").append(text);
            field.items.emplace_back(trim(text));
        }
        return true;
    }

    const Source& source_;
    std::vector<std::string_view> wanted_;
    const std::function<void(const JsonRecord&)>& visit_;
    const char* at_;
    LineCounter lines_;
    JsonOutline outline_;
    JsonRecord record_;
    std::vector<std::string> keys_ = std::vector<std::string>(kMaxNesting + 1);  // the latest at each depth
    // How deep we are, and at what depth the wanted list, the record and a field's list began; 0 outside them.
    std::size_t depth_ = 0, list_depth_ = 0, record_depth_ = 0, field_list_depth_ = 0;
};

// Python writes NaN and Infinity, which JSON lacks. The first becomes a missing value, and the other text.
std::string with_strict_numbers(std::string_view rest) {
    std::string strict;
    for (bool quoted = false; !rest.empty();) {
        std::size_t odd = 0;
        for (const std::string_view word : {"NaN", "Infinity", "-Infinity"})
            odd = !quoted && rest.starts_with(word) ? word.size() : odd;
        const std::string_view piece = rest.substr(0, odd > 0 ? odd : rest[0] == '\\' ? 2 : 1);
        quoted = quoted != (rest[0] == '"');
        if (odd == 0) {
            strict += piece;
        } else {
            strict += piece == "NaN" ? "null" : fmt::format("\"{}\"", piece);
        }
        rest.remove_prefix(piece.size());
    }
    return strict;
}

}  // namespace

const JsonField* JsonRecord::find(std::string_view name, std::string_view within) const {
    const auto found = std::ranges::find_if(
        fields, [&](const JsonField& field) { return field.name == name && field.within == within; });
    return found == fields.end() ? nullptr : &*found;
}

const JsonField& JsonRecord::required(const Source& source, std::string_view name, std::string_view within) const {
    const JsonField* field = find(name, within);
    if (field == nullptr) fail_at(source.name, line, "'{}' is missing", name);
    return *field;
}

JsonOutline read_json_records(const Source& source, std::initializer_list<std::string_view> wanted,
                              const std::function<void(const JsonRecord&)>& visit) {
    if (!contains(source.text, "NaN") && !contains(source.text, "Infinity"))
        return RecordReader(source, wanted, visit).read();
    return RecordReader(source_from_text(source.name, with_strict_numbers(source.text)), wanted, visit).read();
}

}  // namespace paretopath::io
