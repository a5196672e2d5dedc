#include "paretopath/search/contraction/contractor.h"

#include <numeric>

namespace paretopath::inline search {
namespace {

constexpr std::size_t kMaxDegree = 24;     // of nodes that are bypassed or serve as a detour
constexpr double kMaxGrowth = 2.5;         // shortcuts for each arc removed
constexpr std::size_t kCopiesOfAnArc = 3;  // in the list of links, forward and backward

std::size_t bytes_of_an_arc(std::size_t dimensions) {
    return 2 * sizeof(NodeId) + sizeof(LinkId) + dimensions * sizeof(Cost);
}

std::size_t degree(const Adjacency& arcs, NodeId node) { return arcs.end(node) - arcs.begin(node); }

}  // namespace

Contractor::Contractor(const Network& network, TaskPool& pool, const MustStop& must_stop, Contraction& result)
    : dimensions_(network.dimensions()),
      pool_(&pool),
      must_stop_(&must_stop),
      result_(&result),
      names_(network.node_count),
      links_(network.arcs()),
      up_{dimensions_},
      down_{dimensions_} {
    std::iota(names_.begin(), names_.end(), 0);
    for (LinkId& id : links_.id) {
        id = network.forward.link[id];
        result.first_shortcut_ = std::max(result.first_shortcut_, id + 1);
    }
    whole_node_count_ = network.node_count;
    current_.bottlenecks = network.bottlenecks;
    for (LinkList* list : {&up_, &down_}) list->reserve(2 * network.arc_count());  // only what is used takes memory
}

std::optional<double> Contractor::round() {
    if (!drop_dominated_arcs()) return std::nullopt;
    const std::size_t before = current_.node_count;
    const Marks chosen = choose_nodes();
    if (must_stop()) return std::nullopt;
    list_links_left(Marks(current_.arc_count()), chosen);
    return before == 0 ? 0 : 1 - static_cast<double>(names_.size()) / static_cast<double>(before);
}

bool Contractor::finish() {
    if (!drop_dominated_arcs()) return false;
    std::vector<NodeId> core_id(whole_node_count_, kNone);
    for (NodeId node = 0; node < current_.node_count; ++node) core_id[names_[node]] = node;
    result_->core_id_ = std::move(core_id);
    result_->originals_ = std::move(names_);
    result_->shortcuts_ = std::move(shortcuts_);
    result_->core_ = current_;
    const auto nodes = static_cast<NodeId>(result_->core_id_.size());
    pool_->for_each(2, [&](std::size_t down, std::size_t) {
        (down != 0 ? result_->down_ : result_->up_) = outgoing_arcs(nodes, down != 0 ? down_ : up_, *pool_);
    });
    return true;
}

std::size_t Contractor::bytes_to_start(const Network& network) {
    return kCopiesOfAnArc * network.arc_count() * bytes_of_an_arc(network.dimensions());
}

bool Contractor::must_stop() const {
    const std::size_t arcs = kCopiesOfAnArc * links_.id.size() + up_.id.size() + down_.id.size();
    return (*must_stop_)(arcs * bytes_of_an_arc(dimensions_));
}

void Contractor::keep_forward_arcs() {
    current_.node_count = static_cast<NodeId>(names_.size());
    current_.forward = current_.backward = {};
    current_.forward = outgoing_arcs(current_.node_count, links_, *pool_);
}

// Makes the current network from the list of links, without those that are dominated. Returns false if it had to stop.
bool Contractor::drop_dominated_arcs() {
    if (must_stop()) return false;
    keep_forward_arcs();
    if (must_stop()) return false;
    Marks useless(current_.arc_count());
    std::vector<ArcId> earlier(current_.arc_count());
    std::vector<std::vector<ArcId>> latest_to(pool_->threads());
    const std::size_t nodes = current_.node_count;
    pool_->for_ranges(pool_->split(nodes, current_.arc_count()), [&](const TaskPool::Range& range) {
        latest_to[range.worker].resize(nodes, kNone);
        for (std::size_t node = range.begin; node < range.end; ++node)
            mark_dominated_arcs(static_cast<NodeId>(node), latest_to[range.worker], earlier, useless);
    });
    if (must_stop()) return false;
    list_links_left(useless, Marks(nodes));
    if (must_stop()) return false;
    current_.forward = {};
    current_ = Network(current_.node_count, true, current_.bottlenecks, links_, *pool_);
    return !must_stop();
}

// Whether two arcs in a row dominate a direct arc. They must be better somewhere, so that two arcs never remove each
// other.
bool Contractor::detour_dominates(const Cost* first, const Cost* second, const Cost* direct) const {
    bool better = false;
    for (std::uint32_t d = 0; d < dimensions_; ++d) {
        const Cost detour = current_.combine(d, first[d], second[d]);
        if (detour > direct[d]) return false;
        better |= detour < direct[d];
    }
    return better;
}

// Marks the node's arcs that a parallel arc covers or a detour of two arcs dominates. Meanwhile the node's arcs are
// chained by head: `latest_to` has the last arc to each head, and `earlier` the one before each arc.
void Contractor::mark_dominated_arcs(NodeId node, std::span<ArcId> latest_to, std::span<ArcId> earlier,
                                     Marks& useless) const {
    const Adjacency& arcs = current_.forward;
    const auto covers = [&](ArcId a, ArcId b) {
        return std::equal(arcs.cost(a), arcs.cost(a + 1), arcs.cost(b), std::less_equal{});
    };
    if (degree(arcs, node) > 4 * kMaxDegree) return;
    const ArcId end = arcs.end(node);
    for (ArcId arc = arcs.begin(node); arc < end; ++arc) {
        earlier[arc] = latest_to[arcs.head[arc]];
        latest_to[arcs.head[arc]] = arc;
        for (ArcId twin = earlier[arc]; twin != kNone; twin = earlier[twin]) {
            if (covers(twin, arc)) {
                useless[arc] = 1;
            } else if (covers(arc, twin)) {
                useless[twin] = 1;
            }
        }
    }
    for (ArcId first = arcs.begin(node); first < end; ++first) {
        const NodeId via = arcs.head[first];
        if (useless[first] != 0 || degree(arcs, via) > 4 * kMaxDegree) continue;
        const ArcId last = arcs.end(via);
        for (ArcId second = arcs.begin(via); second < last; ++second) {
            for (ArcId direct = latest_to[arcs.head[second]]; direct != kNone; direct = earlier[direct]) {
                if (detour_dominates(arcs.cost(first), arcs.cost(second), arcs.cost(direct))) useless[direct] = 1;
            }
        }
    }
    for (ArcId arc = arcs.begin(node); arc < end; ++arc) latest_to[arcs.head[arc]] = kNone;
}

std::size_t Contractor::shortcuts_around(NodeId node) const {
    const Adjacency& out = current_.forward;
    const Adjacency& in = current_.backward;
    std::size_t count = 0;
    for (ArcId a = in.begin(node); a < in.end(node); ++a) {
        for (ArcId b = out.begin(node); b < out.end(node); ++b) count += in.head[a] != out.head[b] ? 1 : 0;
    }
    return count;
}

// Chooses the nodes to bypass, no two of them neighbours, with those first that need the fewest shortcuts.
Contractor::Marks Contractor::choose_nodes() const {
    const Adjacency& out = current_.forward;
    const Adjacency& in = current_.backward;
    std::vector<std::vector<NodeId>> by_shortcuts(kMaxDegree * kMaxDegree);
    for (NodeId node = 0; node < current_.node_count; ++node) {
        const std::size_t removed = degree(in, node) + degree(out, node);
        if (removed > kMaxDegree) continue;
        const std::size_t added = shortcuts_around(node);
        if (static_cast<double>(added) <= kMaxGrowth * static_cast<double>(removed))
            by_shortcuts[added].push_back(node);
    }
    Marks chosen(current_.node_count);
    Marks blocked(current_.node_count);
    for (const auto& nodes : by_shortcuts) {
        for (const NodeId node : nodes) {
            if (blocked[node] != 0) continue;
            chosen[node] = 1;
            for (const Adjacency* arcs : {&in, &out}) {
                for (ArcId arc = arcs->begin(node); arc < arcs->end(node); ++arc) blocked[arcs->head[arc]] = 1;
            }
        }
    }
    return chosen;
}

void Contractor::count_entries(NodeId node, const Marks& useless, const Marks& chosen, Places& count) const {
    const Adjacency& out = current_.forward;
    if (chosen[node] == 0) {
        for (ArcId arc = out.begin(node); arc < out.end(node); ++arc)
            count.links += (useless[arc] | chosen[out.head[arc]]) == 0 ? 1 : 0;
        return;
    }
    const std::size_t shortcuts = shortcuts_around(node);
    count = {count.links + shortcuts, count.shortcuts + shortcuts, count.up + degree(out, node),
             count.down + degree(current_.backward, node)};
}

// Saves the node's arcs for queries that begin or end there, and adds a shortcut for each pair of an arc in and an arc
// out.
void Contractor::bypass(NodeId node, const std::vector<NodeId>& new_id, Places& at) {
    const Adjacency& out = current_.forward;
    const Adjacency& in = current_.backward;
    std::array<Cost, kMaxDimensions> cost{};
    for (ArcId b = out.begin(node); b < out.end(node); ++b, ++at.up)
        up_.set(at.up, names_[node], names_[out.head[b]], out.link[b], out.cost(b));
    for (ArcId a = in.begin(node); a < in.end(node); ++a, ++at.down) {
        down_.set(at.down, names_[node], names_[in.head[a]], in.link[a], in.cost(a));
        for (ArcId b = out.begin(node); b < out.end(node); ++b) {
            if (in.head[a] == out.head[b]) continue;
            for (std::uint32_t d = 0; d < dimensions_; ++d)
                cost[d] = current_.combine(d, in.cost(a)[d], out.cost(b)[d]);
            const auto id = static_cast<LinkId>(result_->first_shortcut_ + at.shortcuts);
            links_.set(at.links, new_id[in.head[a]], new_id[out.head[b]], id, cost.data());
            shortcuts_[at.shortcuts] = {in.link[a], out.link[b]};
            ++at.links;
            ++at.shortcuts;
        }
    }
}

// Lists the links of the next network: the arcs that are not useless, with the chosen nodes bypassed and the others
// numbered anew. Each range of nodes counts its entries first, to learn where in the lists they go.
void Contractor::list_links_left(const Marks& useless, const Marks& chosen) {
    const std::size_t nodes = current_.node_count;
    std::vector<NodeId> new_id(nodes, kNone);
    std::vector<NodeId> names;
    for (NodeId node = 0; node < nodes; ++node) {
        if (chosen[node] != 0) continue;
        new_id[node] = static_cast<NodeId>(names.size());
        names.push_back(names_[node]);
    }
    const TaskPool::Ranges ranges = pool_->split(nodes, current_.arc_count());
    std::vector<Places> places(ranges.parts);
    const auto for_each_node = [&](const auto& visit) {
        pool_->for_ranges(ranges, [&](const TaskPool::Range& range) {
            Places at = places[range.part];
            for (std::size_t node = range.begin; node < range.end; ++node) visit(static_cast<NodeId>(node), at);
            places[range.part] = at;
        });
    };
    for_each_node([&](NodeId node, Places& count) { count_entries(node, useless, chosen, count); });
    Places end{0, shortcuts_.size(), up_.id.size(), down_.id.size()};
    for (Places& part : places) {
        const Places count = part;
        part = end;
        end = {end.links + count.links, end.shortcuts + count.shortcuts, end.up + count.up, end.down + count.down};
    }
    links_.resize(end.links);
    shortcuts_.resize(end.shortcuts);
    up_.resize(end.up);
    down_.resize(end.down);
    const Adjacency& out = current_.forward;
    for_each_node([&](NodeId node, Places& at) {
        if (chosen[node] != 0) return bypass(node, new_id, at);
        for (ArcId arc = out.begin(node); arc < out.end(node); ++arc) {
            if ((useless[arc] | chosen[out.head[arc]]) != 0) continue;
            links_.set(at.links, new_id[node], new_id[out.head[arc]], out.link[arc], out.cost(arc));
            ++at.links;
        }
    });
    names_ = std::move(names);
}

}  // namespace paretopath::inline search
