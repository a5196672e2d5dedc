#include "paretopath/generate/brite.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <unordered_set>

#include "paretopath/base/error.h"

namespace paretopath::generate {
namespace {

constexpr double kLightKmPerMs = 299.792458;
constexpr double kBandwidthShape = 1.2;

void place_nodes(const FlatModel& model, Random& random, Draft& draft) {
    const std::uint32_t square = model.heavy_tailed ? model.square : model.plane;
    const std::size_t side = model.plane / square;
    std::vector<double> cumulative;
    for (std::size_t i = 0; i < side * side; ++i)
        cumulative.push_back((i == 0 ? 0 : cumulative.back()) + random.bounded_pareto(1, 1000, 1));
    draft.x.reserve(model.nodes);
    draft.y.reserve(model.nodes);
    const auto within = [&](std::size_t index) {
        return static_cast<double>(index * square * 100 + random.below(std::uint64_t{square} * 100)) / 100;
    };
    for (NodeId node = 0; node < model.nodes; ++node) {
        const auto index = static_cast<std::size_t>(
            std::ranges::lower_bound(cumulative, random.unit() * cumulative.back()) - cumulative.begin());
        draft.x.push_back(within(index % side));
        draft.y.push_back(within(index / side));
    }
}

// A clique to start with. The end of a random link is a node drawn by its degree.
void attach_preferentially(const FlatModel& model, Random& random, Draft& draft) {
    const NodeId m = model.links_per_node;
    for (NodeId a = 0; a <= m; ++a) {
        for (NodeId b = a + 1; b <= m; ++b) draft.link(a, b);
    }
    for (NodeId node = m + 1; node < model.nodes; ++node) {
        const std::size_t before = draft.tail.size();
        while (draft.tail.size() < before + m) {
            const std::uint64_t end = random.below(2 * before);
            const NodeId other = (end % 2 == 0 ? draft.tail : draft.head)[end / 2];
            if (std::find(draft.head.begin() + static_cast<std::ptrdiff_t>(before), draft.head.end(), other) ==
                draft.head.end())
                draft.link(node, other);
        }
    }
}

// By rejection: a random node is taken with probability exp(-distance / decay_length), so a link takes constant time.
void attach_by_distance(const FlatModel& model, Random& random, Draft& draft) {
    const NodeId m = model.links_per_node;
    const double decay_length = model.beta * std::numbers::sqrt2 * model.plane;
    // Only the first nodes of incremental growth can pick a neighbour that has picked them.
    std::unordered_set<std::uint64_t> taken;
    std::vector<NodeId> degree(model.nodes);
    const auto connect = [&](NodeId node, NodeId choices) {
        const auto before = static_cast<std::ptrdiff_t>(draft.head.size());
        double nearest = HUGE_VAL;  // after many refusals, distances count from here, lest a remote node try for ever
        for (NodeId made = 0, tries = 0; made < m && degree[node] < model.nodes - 1; ++tries) {
            const auto other = static_cast<NodeId>(random.below(choices));
            const std::uint64_t pair = std::uint64_t{std::min(node, other)} << 32 | std::max(node, other);
            const bool remembered = !model.incremental || std::min(node, other) < m;
            if (other == node || (remembered && taken.contains(pair)) ||
                std::find(draft.head.begin() + before, draft.head.end(), other) != draft.head.end())
                continue;
            const double distance = draft.distance(node, other);
            nearest = std::min(nearest, distance);
            if (random.unit() > portable_exp(((tries > 100'000 ? nearest : 0) - distance) / decay_length)) continue;
            if (remembered) taken.insert(pair);
            draft.link(node, other);
            ++degree[node];
            ++degree[other];
            ++made;
            tries = 0;
            nearest = HUGE_VAL;
        }
    };
    for (NodeId node = m; node < model.nodes; ++node) connect(node, model.incremental ? node : model.nodes);
    for (NodeId node = 0; node < m; ++node) connect(node, model.nodes);
}

Draft draft_flat(const FlatModel& model, Random random) {
    if (model.nodes <= model.links_per_node)
        fail("{} links a node need more than {} nodes", model.links_per_node, model.nodes);
    if (model.heavy_tailed && (model.square > model.plane || model.plane / model.square > 4000))
        fail("the plane must be 1 to 4000 squares wide");
    require_room(model.nodes, static_cast<double>(model.nodes) * model.links_per_node);
    Draft draft{.nodes = model.nodes};
    for (auto* ends : {&draft.tail, &draft.head}) ends->reserve(std::size_t{model.nodes} * model.links_per_node);
    place_nodes(model, random, draft);
    (model.waxman ? attach_by_distance : attach_preferentially)(model, random, draft);
    return draft;
}

double draw_bandwidth(const BandwidthLaw& law, Random& random) {
    switch (law.shape) {
        case BandwidthLaw::uniform: return random.uniform(law.least, law.most);
        case BandwidthLaw::heavy_tailed: return random.bounded_pareto(law.least, law.most, kBandwidthShape);
        case BandwidthLaw::exponential: return random.exponential(law.least);
        case BandwidthLaw::constant: break;
    }
    return law.least;
}

// The links from `first_as_link` on join autonomous systems.
Graph with_columns(Draft draft, const BandwidthLaw& within, const BandwidthLaw& between, std::size_t first_as_link,
                   std::uint64_t seed) {
    for (const BandwidthLaw* law : {&within, &between}) {
        const bool ranged = law->shape == BandwidthLaw::uniform || law->shape == BandwidthLaw::heavy_tailed;
        if (law->least <= 0 || (ranged && law->most < law->least))
            fail("the least bandwidth must be above 0 and no more than the most");
    }
    Graph graph = draft.finish();
    const Nodes& nodes = graph.nodes;
    draw_column(graph, "length", 2, Random(seed, ""), [&](Random&, LinkId link) {
        const double dx = nodes.x[graph.tail[link]] - nodes.x[graph.head[link]];
        const double dy = nodes.y[graph.tail[link]] - nodes.y[graph.head[link]];
        return std::llround(100 * std::sqrt(dx * dx + dy * dy));
    });
    const Array<std::int64_t> length = graph.columns[0].values;
    draw_column(graph, "delay", 2, Random(seed, ""),
                [&](Random&, LinkId link) { return std::llround(static_cast<double>(length[link]) / kLightKmPerMs); });
    draw_column(graph, "bandwidth", 2, Random(seed, "bandwidth"), [&](Random& random, LinkId link) {
        return std::llround(100 * draw_bandwidth(link < first_as_link ? within : between, random));
    });
    draw_column(graph, "cost", 0, Random(seed, "cost"), [](Random& random, LinkId) { return random.between(1, 100); });
    if (first_as_link < graph.link_count())
        draw_column(graph, "as_link", 0, Random(seed, ""),
                    [&](Random&, LinkId link) { return link >= first_as_link ? 1 : 0; });
    return graph;
}

NodeId border_router(const TopDownModel& model, std::span<const std::uint32_t> degrees, Random& random) {
    if (model.border == BorderRule::random) return static_cast<NodeId>(random.below(degrees.size()));
    const std::uint32_t least = model.border == BorderRule::smallest_non_leaf ? model.routers.links_per_node + 1
                                : model.border == BorderRule::least_degree_k  ? model.k
                                                                              : 0;
    const auto rank = [&](std::uint32_t degree) {
        return degree >= least ? std::int64_t{degree} : (std::int64_t{1} << 33) - degree;
    };
    return static_cast<NodeId>(std::ranges::min_element(degrees, {}, rank) - degrees.begin());
}

FlatModel flat_model(const GeneratorOptions& options, GeneratorOptions::Attachment attachment) {
    const bool heavy_tailed = options.placement == GeneratorOptions::Placement::heavy_tailed;
    if (options.square && !heavy_tailed) fail("--square needs --placement heavy-tailed");
    return {.waxman = attachment == GeneratorOptions::Attachment::waxman,
            .as_level = options.level == GeneratorOptions::Level::autonomous_system,
            .nodes = required(options.nodes, "--nodes"),
            .links_per_node = options.links_per_node.value_or(2),
            .plane = options.plane,
            .square = at_most(options.square.value_or(options.plane / 10), options.plane, "--square"),
            .heavy_tailed = heavy_tailed,
            .beta = options.beta,
            .incremental = options.growth == GeneratorOptions::Growth::incremental,
            .bandwidth = {options.bandwidth, options.bandwidth_min, options.bandwidth_max}};
}

}  // namespace

Graph generate_flat(const FlatModel& model, std::uint64_t seed) {
    return with_columns(draft_flat(model, Random(seed, "brite")), model.bandwidth, model.bandwidth,
                        model.as_level ? 0 : kMaxLinks, seed);
}

Graph generate_hierarchy(const TopDownModel& model, std::uint64_t seed) {
    const NodeId size = model.routers.nodes;
    require_room(1.0 * model.domains.nodes * size, 1.0 * model.domains.nodes * size * model.routers.links_per_node);
    const Draft domains = draft_flat(model.domains, Random(seed, "domains"));
    Draft all{.nodes = domains.nodes * size};
    for (NodeId domain = 0; domain < domains.nodes; ++domain) {
        const Draft routers = draft_flat(model.routers, Random(seed, "routers").at(domain));
        all.x.insert(all.x.end(), routers.x.begin(), routers.x.end());
        all.y.insert(all.y.end(), routers.y.begin(), routers.y.end());
        for (std::size_t i = 0; i < routers.tail.size(); ++i)
            all.link(domain * size + routers.tail[i], domain * size + routers.head[i]);
    }
    const std::size_t inner_links = all.tail.size();
    std::vector<std::uint32_t> degrees(all.nodes);
    for (std::size_t i = 0; i < inner_links; ++i) {
        ++degrees[all.tail[i]];
        ++degrees[all.head[i]];
    }
    Random random(seed, "borders");
    const auto border = [&](NodeId domain) {
        const NodeId first = domain * size;
        const NodeId router = first + border_router(model, std::span(degrees).subspan(first, size), random);
        ++degrees[router];
        return router;
    };
    for (std::size_t i = 0; i < domains.tail.size(); ++i) {
        const NodeId tail = border(domains.tail[i]);
        all.link(tail, border(domains.head[i]));
    }
    return with_columns(std::move(all), model.routers.bandwidth, model.domains.bandwidth, inner_links, seed);
}

Graph generate_barabasi(const GeneratorOptions& options) {
    return generate_flat(flat_model(options, GeneratorOptions::Attachment::barabasi), options.seed);
}

Graph generate_waxman(const GeneratorOptions& options) {
    return generate_flat(flat_model(options, GeneratorOptions::Attachment::waxman), options.seed);
}

Graph generate_top_down(const GeneratorOptions& options) {
    TopDownModel model{flat_model(options, options.as_model), flat_model(options, options.router_model)};
    model.domains.nodes = options.domains;
    if (model.routers.nodes % model.domains.nodes != 0)
        fail("--nodes must be a multiple of --domains, which is {}", model.domains.nodes);
    model.routers.nodes /= model.domains.nodes;
    return generate_hierarchy(model, options.seed);
}

}  // namespace paretopath::generate
