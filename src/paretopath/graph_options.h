// How a graph is read, generated and adjusted. A field is the command line's option of the same name.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "paretopath/decimal.h"

namespace paretopath {

// The recipes of `assign`, which draw values for the links.
struct UniformColumn {
    std::string name;
    Decimal low, high;
    std::optional<Decimal> step = {};  // by default one unit of their last decimal

    bool operator==(const UniformColumn&) const = default;
};

struct BackboneColumns {
    bool operator==(const BackboneColumns&) const = default;
};

struct CorrelatedColumns {
    std::uint64_t count = 3;
    double correlation = 0;
    std::int64_t highest = 10;

    bool operator==(const CorrelatedColumns&) const = default;
};

struct RiskColumns {
    enum class Load { d1, d2, d3 };

    Load load = Load::d1;
    std::uint64_t count = 0, mean = 0;

    bool operator==(const RiskColumns&) const = default;
};

using Recipe = std::variant<UniformColumn, BackboneColumns, CorrelatedColumns, RiskColumns>;

enum class DecimalMark { detect, point, comma };

// A node is named by its id as written, by its label, or by its id without ".0" and full-width letters.
enum class NodeNames { id, label, plain };

// How a graph is read from a file, and what is done to it afterwards.
struct GraphOptions {
    // For reading a file.
    std::optional<std::string> format = {};
    bool directed = false;
    std::string encoding = {};  // empty to detect it
    DecimalMark decimal_mark = DecimalMark::detect;

    // Applied afterwards, in this order.
    bool largest_component = false;
    bool split_links = false;
    std::vector<Recipe> assign = {};
    std::uint64_t seed = 1;
    std::optional<int> decimals = {};

    // Also for reading a file.
    bool undirected = false;
    std::string source_column = {}, target_column = {};  // empty for the usual names
    std::optional<NodeNames> node_names = {};            // by default the id, with a note where that is in doubt
};

// The parameters of a random graph. A model refuses the fields that it has no use for. Where a field is empty, the
// default is the model's own.
struct GeneratorOptions {
    enum class Level { router, autonomous_system };
    enum class Placement { random, heavy_tailed };
    enum class Bandwidths { uniform, constant, heavy_tailed, exponential };
    enum class Growth { incremental, all };
    enum class Attachment { barabasi, waxman };
    enum class Validity { throughout, random };

    std::optional<std::uint32_t> nodes = {};
    std::uint64_t seed = 1;
    std::optional<std::uint32_t> links_per_node = {};
    std::optional<std::uint32_t> criteria = {};
    std::optional<double> correlation = {};
    std::optional<std::int64_t> max_cost = {};
    Level level = Level::router;
    Placement placement = Placement::random;
    std::uint32_t plane = 1000;
    std::optional<std::uint32_t> square = {};
    Bandwidths bandwidth = Bandwidths::uniform;
    double bandwidth_min = 10, bandwidth_max = 1024;
    double beta = 0.2;
    Growth growth = Growth::incremental;
    std::uint32_t domains = 10;
    Attachment as_model = Attachment::barabasi, router_model = Attachment::waxman;
    std::optional<std::uint32_t> width = {};
    std::uint32_t locality = 20;
    std::uint32_t graph_model = 1;
    Validity validity = Validity::throughout;
    std::optional<std::uint32_t> stages = {};
};

}  // namespace paretopath
