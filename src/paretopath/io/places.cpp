// Link lengths from the places of the nodes.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "paretopath/base/text.h"
#include "paretopath/io/formats.h"

namespace paretopath::io {
namespace {

constexpr double kEarthRadiusKm = 6371.0088;
constexpr double kFibreKmPerMs = 200;

double separation(const Nodes& nodes, NodeId a, NodeId b) {
    const double dx = nodes.x[a] - nodes.x[b];
    const double dy = nodes.y[a] - nodes.y[b];
    if (!nodes.geographic) return std::sqrt(dx * dx + dy * dy);
    constexpr double kRadians = std::numbers::pi / 180;
    const auto haversine = [](double degrees) { return std::pow(std::sin(degrees * kRadians / 2), 2); };
    const double h = haversine(dy) + std::cos(nodes.y[a] * kRadians) * std::cos(nodes.y[b] * kRadians) * haversine(dx);
    return 2 * kEarthRadiusKm * std::asin(std::sqrt(std::clamp(h, 0.0, 1.0)));
}

std::string unplaced_nodes(const Graph& graph) {
    constexpr std::size_t kShown = 20;
    std::vector<std::string> names;
    std::size_t count = 0;
    for (NodeId node = 0; node < graph.nodes.count; ++node) {
        if (graph.nodes.placed(node) || ++count > kShown) continue;
        const std::string_view label = graph.nodes.label(node);
        names.push_back(printable(graph.nodes.name(node) + (label.empty() ? "" : fmt::format(" ({})", label))));
    }
    if (count == 0) return "";
    return fmt::format("it comes from coordinates, which {} of the nodes lack: {}{}", count, join(names, ", "),
                       count > kShown ? ", ..." : "");
}

}  // namespace

void derive_from_places(Graph& graph) {
    if (graph.nodes.x.empty()) return;
    const auto derive = [&](const char* name, int decimals, double scale) {
        if (graph.find_column(name) != nullptr) return;
        std::vector<std::int64_t> values(graph.link_count(), Column::kNoNumber);
        for (LinkId link = 0; link < graph.link_count(); ++link) {
            if (graph.nodes.placed(graph.tail[link]) && graph.nodes.placed(graph.head[link])) {
                values[link] = std::llround(separation(graph.nodes, graph.tail[link], graph.head[link]) * scale);
            }
        }
        Column column{.name = name,
                      .decimals = decimals,
                      .values = std::move(values),
                      .gap_cause = unplaced_nodes(graph),
                      .file = graph.file};
        if (!graph.columns.empty()) column.lines = graph.columns.front().lines;
        graph.columns.push_back(std::move(column));
    };
    if (graph.nodes.geographic) {
        derive("distance", 2, 100);
        derive("delay", 4, 1e4 / kFibreKmPerMs);
    } else {
        derive("length", 3, 1000);
    }
}

}  // namespace paretopath::io
