#include "paretopath/study/document.h"

#include <toml++/toml.h>

#include <algorithm>
#include <sstream>

#include "paretopath/base/text.h"

namespace paretopath::study {
namespace {

// toml++ recurses once for each part of a dotted key, without a limit of its own.
constexpr std::size_t kMaxDotsInKey = 16;
constexpr std::size_t kMaxStudyBytes = 16 << 20;

std::string scalar_text(const toml::node& node) {
    if (const auto* text = node.as_string()) return text->get();
    if (const auto* whole = node.as_integer()) return std::to_string(whole->get());
    if (const auto* real = node.as_floating_point()) return fmt::format("{}", real->get());
    std::ostringstream out;
    node.visit([&](const auto& value) { out << value; });
    return out.str();
}

TomlItem to_item(const toml::node& node, const std::string& file) {
    TomlItem item{.line = node.source().begin.line};
    if (const toml::table* table = node.as_table()) {
        std::vector<std::pair<toml::source_position, TomlItem>> entries;
        for (const auto& [key, value] : *table) {
            TomlItem entry = to_item(value, file);
            entry.name = key.str();
            entry.key = key_for(entry.name);
            entries.emplace_back(key.source().begin, std::move(entry));
        }
        std::ranges::sort(entries, [](const auto& a, const auto& b) { return a.first < b.first; });
        for (auto& [position, entry] : entries) {
            if (item.find(entry.key) != nullptr) fail_at(file, position.line, "{} is given twice", quote(entry.name));
            item.items.push_back(std::move(entry));
        }
    } else if (const toml::array* list = node.as_array()) {
        item.kind = TomlItem::list;
        for (const toml::node& element : *list) item.items.push_back(to_item(element, file));
    } else {
        item.kind = TomlItem::scalar;
        item.text = scalar_text(node);
    }
    return item;
}

void require_shallow_keys(const io::Source& source) {
    for (io::Lines lines(source); lines.next();) {
        std::size_t dots = 0;
        char open_quote = 0;
        bool escaped = false;
        for (const char c : lines.text()) {
            const bool literal = escaped;
            escaped = !literal && open_quote == '"' && c == '\\';
            if (literal) continue;
            if (c == open_quote || (open_quote == 0 && (c == '"' || c == '\''))) open_quote ^= c;
            if (open_quote != 0) continue;
            if (c == '#') break;
            dots = c == ',' || c == '=' ? 0 : dots + (c == '.' ? 1 : 0);
            if (dots > kMaxDotsInKey) lines.fail("a key has more than {} parts", kMaxDotsInKey);
        }
    }
}

std::string_view hint_for(const io::Source& source, std::size_t line) {
    io::Lines lines(source);
    while (lines.number() < line && lines.next()) {
    }
    const std::string_view text = lines.text();
    if (contains(text, "“") || contains(text, "”") || contains(text, "‘")) return "; write straight quotes";
    if (contains(text, "\u00A0")) return "; the line has a no-break space";
    if (text.starts_with("```")) return "; remove the Markdown fence";
    return contains(text, "\\") ? "; write / in paths, or put them in 'single quotes'" : "";
}

}  // namespace

std::string key_for(std::string_view name) {
    std::string key = lower(name);
    std::ranges::replace(key, '_', '-');
    return key;
}

std::string TomlItem::written() const {
    if (kind == scalar) return text;
    std::vector<std::string> parts;
    parts.reserve(items.size());
    for (const TomlItem& item : items) parts.push_back((kind == table ? item.name + " = " : "") + item.written());
    return kind == table ? "{ " + join(parts, ", ") + " }" : "[" + join(parts, ", ") + "]";
}

const TomlItem* TomlItem::find(std::string_view wanted) const {
    const auto found = std::ranges::find(items, wanted, &TomlItem::key);
    return found == items.end() ? nullptr : &*found;
}

std::optional<TomlItem> TomlItem::take(std::string_view wanted) {
    const auto found = std::ranges::find(items, wanted, &TomlItem::key);
    if (found == items.end()) return std::nullopt;
    TomlItem taken = std::move(*found);
    items.erase(found);
    return taken;
}

void TomlItem::overlay(const TomlItem& other) {
    for (const TomlItem& entry : other.items) {
        const auto mine = std::ranges::find(items, entry.key, &TomlItem::key);
        if (mine == items.end()) {
            items.push_back(entry);
        } else if (mine->kind == table && entry.kind == table) {
            mine->overlay(entry);
        } else {
            *mine = entry;
        }
    }
}

bool same_but_for_comments(std::string_view one, std::string_view other) {
    const auto settings = [](std::string_view text) {
        toml::table table = toml::parse(text);
        if (toml::table* const run = table["run"].as_table()) {
            for (const char* key : {"checkpoint_seconds", "checkpoint-seconds"}) run->erase(key);
            if (run->empty()) table.erase("run");
        }
        return table;
    };
    return settings(one) == settings(other);
}

TomlItem parse_document(const io::Source& source) {
    if (source.text.size() > kMaxStudyBytes) fail("{}: a study file is at most 16 MiB", source.name);
    require_shallow_keys(source);
    try {
        return to_item(toml::parse(source.text), source.name);
    } catch (const toml::parse_error& error) {
        const std::size_t line = error.source().begin.line;
        fail_at(source.name, line, "{}{}", error.description(), hint_for(source, line));
    }
}

}  // namespace paretopath::study
