// What the files behind the public headers share.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <utility>

#include "paretopath/base/options/options.h"
#include "paretopath/base/options/request.h"
#include "paretopath/graph/graph.h"
#include "paretopath/graph/node_finder.h"
#include "paretopath/settings.h"

namespace paretopath::typed {

struct Topology::State {
    explicit State(Graph held) : graph(std::move(held)) {}

    Graph graph;
    // Built at first need: a program that goes by indices never pays for it.
    mutable std::once_flag finder_built;
    mutable std::optional<NodeFinder> finder;
};

inline Topology topology_of(Graph graph) { return Topology(std::make_shared<const Topology::State>(std::move(graph))); }

// Whether two enums of statuses agree, so that a cast converts between them.
template <class One, class Other>
constexpr bool has_the_values_of() {
    const auto same = [](One one, Other other) { return static_cast<int>(one) == static_cast<int>(other); };
    return same(One::complete, Other::complete) && same(One::approximate, Other::approximate) &&
           same(One::no_path, Other::no_path) && same(One::partial, Other::partial) &&
           same(One::unknown, Other::unknown);
}

// Returns the settings as Options. Throws InputError, which names `owner`, for a setting that is not `known`.
Options options_among(const std::vector<OptionSpec>& known, const Settings& settings, std::string_view owner);
// Reads and checks a request from settings, which may be the problem's own options and those of `further`.
Request request_of(const std::string& problem, const Settings& settings, std::vector<OptionSpec> further);
// Returns the options of a graph that are not about reading a file.
std::vector<OptionSpec> adjusting_specs();

}  // namespace paretopath::typed
