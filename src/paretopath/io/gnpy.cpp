// GNPy's optical networks. ROADMs and transceivers are the nodes, and each chain of fibres and amplifiers is an arc.
#include <map>

#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"
#include "paretopath/io/formats.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/json.h"

namespace paretopath::io {
namespace {

constexpr int kKmDecimals = 9;

struct OpticalElement {
    std::size_t line = 0;
    NodeId node = kNone;      // kNone for a part of a chain
    std::int64_t length = 0;  // in km, at kKmDecimals
    std::vector<std::string> next;
    bool passed = false;
};

struct Connection {
    std::string from, to;
    std::size_t line;
};

class GnpyReader {
public:
    explicit GnpyReader(const Source& source) : source_(source), builder_(source.name) {}

    Graph read() {
        read_json_records(source_, {"elements", "connections"}, [&](const JsonRecord& record) {
            if (record.list == "elements") return take_element(record);
            connections_.push_back({text(record, "from_node"), text(record, "to_node"), record.line});
        });
        for (const Connection& connection : connections_) {
            element(connection.to, connection.line);
            element(connection.from, connection.line).next.push_back(connection.to);
        }
        builder_.set_directed(true);
        builder_.column("length");
        for (const Connection& connection : connections_) {
            if (const NodeId tail = element(connection.from, connection.line).node; tail != kNone)
                follow_chain(tail, connection);
        }
        return builder_.finish();
    }

private:
    const std::string& text(const JsonRecord& record, std::string_view name, std::string_view within = "") const {
        return record.required(source_, name, within).value;
    }

    OpticalElement& element(const std::string& uid, std::size_t line) {
        const auto found = elements_.find(uid);
        if (found == elements_.end()) fail_at(source_.name, line, "no element has the uid {}", quote(uid));
        return found->second;
    }

    std::int64_t fibre_length(const JsonRecord& record) const {
        const JsonField* stated = record.find("length_units", "params");
        const std::string unit = stated != nullptr ? stated->value : "km";
        if (unit != "km" && unit != "m") fail_at(source_.name, record.line, "the unit {} is not km or m", quote(unit));
        const std::string& written = text(record, "length", "params");
        const auto length =
            parse_decimal(written).value_or(Decimal{-1}).scaled(kKmDecimals - (unit == "m" ? 3 : 0), Rounding::nearest);
        if (!length || *length < 0) fail_at(source_.name, record.line, "{} is not a length", quote(written));
        return *length;
    }

    void take_element(const JsonRecord& record) {
        builder_.at_line(record.line);
        const std::string& uid = text(record, "uid");
        const std::string& type = text(record, "type");
        const auto [entry, fresh] = elements_.try_emplace(uid, OpticalElement{record.line});
        if (!fresh) fail_at(source_.name, record.line, "the element {} is listed twice", quote(uid));
        if (type == "Roadm" || type == "Transceiver") entry->second.node = builder_.declare(uid);
        if (type.ends_with("Fiber")) entry->second.length = fibre_length(record);
        if (const JsonField* city = record.find("city", "location"); city != nullptr && type == "Roadm")
            builder_.label(entry->second.node, city->value);
    }

    void follow_chain(NodeId tail, const Connection& first) {
        Int128 length = 0;
        std::string uid = first.to;
        OpticalElement* at = &element(uid, first.line);
        for (; at->node == kNone; at = &element(uid, first.line)) {
            if (at->next.size() != 1 || std::exchange(at->passed, true))
                fail_at(source_.name, at->line, "{} needs one connection in and one out", quote(uid));
            length += at->length;
            uid = at->next[0];
        }
        builder_.at_line(first.line);
        builder_.link(tail, at->node);
        builder_.cell(0, format_decimal(length, kKmDecimals));
    }

    const Source& source_;
    GraphBuilder builder_;
    std::map<std::string, OpticalElement> elements_;
    std::vector<Connection> connections_;
};

bool recognise_gnpy(const Source& source) {
    return trim(source.text.substr(0, 1 << 12)).starts_with('{') && contains(source.text, "from_node\"") &&
           contains(source.text, "\"connections\"") && contains(source.text, "\"uid\"");
}

}  // namespace

const Format kGnpy{"gnpy", recognise_gnpy,
                   [](const Source& source, const ReadSettings&) { return GnpyReader(source).read(); }};

}  // namespace paretopath::io
