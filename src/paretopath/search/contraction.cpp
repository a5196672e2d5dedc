#include "paretopath/search/contraction.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace paretopath::inline search {
namespace {

constexpr std::size_t kMaxRounds = 24;
constexpr std::size_t kMaxDegree = 24;  // of nodes that are bypassed or serve as a detour
constexpr double kMaxGrowth = 2.5;      // shortcuts for each arc removed
constexpr double kWorthwhileRound = 0.03;
constexpr std::size_t kSmallestWorthwhile = 5'000;  // arcs
constexpr std::size_t kPassesToBuild = 6;
// A forecast contracts so many patches, which together hold one part in so many of the network.
constexpr std::size_t kPatches = 4, kPartsForAForecast = 32;
constexpr std::size_t kSmallestPatch = 256;  // nodes; in a smaller one the rim would count for too much
constexpr NodeId kStandIns = 32;
// Roads keep a seventh of their nodes, and grids up to a half. A core that keeps more than this does not repay its
// making.
constexpr double kMostNodesKept = 0.6;

// Breadth-first balls around a few nodes. Further nodes stand in for the rest, so that those on the rim keep their
// arcs.
Network patches_of(const Network& network) {
    const Adjacency& arcs = network.forward;
    const std::size_t size = std::max(kSmallestPatch, network.node_count / kPartsForAForecast / kPatches);
    std::vector<NodeId> nodes;
    std::vector<NodeId> new_id(network.node_count, kNone);
    const auto take = [&](NodeId node) {
        if (new_id[node] != kNone) return;
        new_id[node] = static_cast<NodeId>(nodes.size());
        nodes.push_back(node);
    };
    for (std::size_t patch = 0; patch < kPatches; ++patch) {
        const std::size_t first = nodes.size();
        take(arcs.head[network.sample_arc(2 * patch + 1, 2 * kPatches)]);
        for (std::size_t next = first; next < nodes.size() && nodes.size() < first + size; ++next) {
            for (ArcId arc = arcs.begin(nodes[next]); arc < arcs.end(nodes[next]); ++arc) take(arcs.head[arc]);
        }
    }
    const auto inside = static_cast<NodeId>(nodes.size());
    LinkList links{network.dimensions()};
    const auto add = [&](NodeId tail, NodeId head, const Cost* cost) {
        links.add(tail, head, static_cast<LinkId>(links.id.size()), cost);
    };
    for (const NodeId node : nodes) {
        for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
            const NodeId head = new_id[arcs.head[arc]];
            const NodeId stand_in = inside + arcs.head[arc] % kStandIns;
            add(new_id[node], head != kNone ? head : stand_in, arcs.cost(arc));
            if (head == kNone) add(stand_in, new_id[node], arcs.cost(arc));
        }
    }
    return {inside + kStandIns, true, network.bottlenecks, links};
}

}  // namespace

// Holds the shrinking network, renumbered after each round so that it stays dense in memory.
class Contractor {
public:
    Contractor(const Network& network, int threads, Contraction& result)
        : dimensions_(network.dimensions()),
          threads_(threads),
          result_(&result),
          names_(network.node_count),
          up_{dimensions_},
          down_{dimensions_} {
        std::iota(names_.begin(), names_.end(), 0);
        LinkList arcs = network.arcs();
        for (LinkId& id : arcs.id) {
            id = network.forward.link[id];
            result.first_shortcut_ = std::max(result.first_shortcut_, id + 1);
        }
        result.core_id_.assign(network.node_count, kNone);
        current_.bottlenecks = network.bottlenecks;
        keep_forward_arcs(arcs);
    }

    // Returns the share of the nodes that it bypassed.
    double round() {
        drop_dominated_arcs();
        const std::size_t before = current_.node_count;
        keep_forward_arcs(links_left(ArcMarks(current_.arc_count()), choose_nodes()));
        return before == 0 ? 0 : 1 - static_cast<double>(current_.node_count) / static_cast<double>(before);
    }

    void finish() {
        drop_dominated_arcs();
        for (NodeId node = 0; node < current_.node_count; ++node) result_->core_id_[names_[node]] = node;
        result_->core_ = current_;
        const auto nodes = static_cast<NodeId>(result_->core_id_.size());
        result_->up_ = outgoing_arcs(nodes, up_);
        result_->down_ = outgoing_arcs(nodes, down_);
    }

    std::size_t bytes() const {
        return (3 * current_.arc_count() + up_.id.size() + down_.id.size()) * (12 + 8 * dimensions_);
    }

private:
    using ArcMarks = std::vector<std::uint8_t>;  // not bits, since threads write them

    void keep_forward_arcs(const LinkList& links) {
        current_.node_count = static_cast<NodeId>(names_.size());
        current_.forward = outgoing_arcs(current_.node_count, links);
        current_.backward = {};
    }

    // Needs only the forward arcs, and leaves both kinds.
    void drop_dominated_arcs() {
        const auto parts = static_cast<std::size_t>(threads_);
        ArcMarks useless(current_.arc_count());
        std::vector<ArcId> earlier(current_.arc_count());
        std::vector<std::vector<ArcId>> latest_to(parts, std::vector<ArcId>(current_.node_count, kNone));
#pragma omp parallel for num_threads(threads_) if (threads_ > 1)
        for (std::size_t part = 0; part < parts; ++part) {
            for (std::size_t node = current_.node_count * part / parts; node < current_.node_count * (part + 1) / parts;
                 ++node)
                mark_dominated_arcs(static_cast<NodeId>(node), latest_to[part], earlier, useless);
        }
        current_ = Network(current_.node_count, true, current_.bottlenecks,
                           links_left(useless, std::vector<bool>(current_.node_count)));
    }

    static std::size_t degree(const Adjacency& arcs, NodeId node) { return arcs.end(node) - arcs.begin(node); }

    // Strictly, so that two arcs never remove each other.
    bool detour_dominates(const Cost* first, const Cost* second, const Cost* direct) const {
        bool better = false;
        for (std::uint32_t d = 0; d < dimensions_; ++d) {
            const Cost detour = current_.combine(d, first[d], second[d]);
            if (detour > direct[d]) return false;
            better |= detour < direct[d];
        }
        return better;
    }

    // `latest_to` and `earlier` list the node's arcs by head meanwhile.
    void mark_dominated_arcs(NodeId node, std::span<ArcId> latest_to, std::span<ArcId> earlier,
                             std::span<std::uint8_t> useless) const {
        const Adjacency& arcs = current_.forward;
        const auto covers = [&](ArcId a, ArcId b) {
            return std::equal(arcs.cost(a), arcs.cost(a + 1), arcs.cost(b), std::less_equal{});
        };
        if (degree(arcs, node) > 4 * kMaxDegree) return;
        const ArcId end = arcs.end(node);
        for (ArcId arc = arcs.begin(node); arc < end; ++arc) {
            earlier[arc] = std::exchange(latest_to[arcs.head[arc]], arc);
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

    std::vector<bool> choose_nodes() const {
        const Adjacency& out = current_.forward;
        const Adjacency& in = current_.backward;
        std::vector<std::vector<NodeId>> by_shortcuts(kMaxDegree * kMaxDegree);
        for (NodeId node = 0; node < current_.node_count; ++node) {
            const std::size_t removed = degree(in, node) + degree(out, node);
            if (removed > kMaxDegree) continue;
            std::size_t added = 0;
            for (ArcId a = in.begin(node); a < in.end(node); ++a) {
                for (ArcId b = out.begin(node); b < out.end(node); ++b) added += in.head[a] != out.head[b] ? 1 : 0;
            }
            if (static_cast<double>(added) <= kMaxGrowth * static_cast<double>(removed))
                by_shortcuts[added].push_back(node);
        }
        std::vector<bool> chosen(current_.node_count);
        std::vector<bool> blocked(current_.node_count);
        for (const auto& nodes : by_shortcuts) {
            for (const NodeId node : nodes) {
                if (blocked[node]) continue;
                chosen[node] = true;
                for (const Adjacency* arcs : {&in, &out}) {
                    for (ArcId arc = arcs->begin(node); arc < arcs->end(node); ++arc) blocked[arcs->head[arc]] = true;
                }
            }
        }
        return chosen;
    }

    void bypass(NodeId node, const std::vector<NodeId>& new_id, LinkList& next) {
        const Adjacency& out = current_.forward;
        const Adjacency& in = current_.backward;
        std::array<Cost, kMaxDimensions> cost{};
        for (ArcId b = out.begin(node); b < out.end(node); ++b)
            up_.add(names_[node], names_[out.head[b]], out.link[b], out.cost(b));
        for (ArcId a = in.begin(node); a < in.end(node); ++a) {
            down_.add(names_[node], names_[in.head[a]], in.link[a], in.cost(a));
            for (ArcId b = out.begin(node); b < out.end(node); ++b) {
                if (in.head[a] == out.head[b]) continue;
                std::copy_n(in.cost(a), dimensions_, cost.begin());
                current_.extend(cost.data(), out.cost(b));
                const auto id = static_cast<LinkId>(result_->first_shortcut_ + result_->shortcuts_.size());
                next.add(new_id[in.head[a]], new_id[out.head[b]], id, cost.data());
                result_->shortcuts_.push_back({in.link[a], out.link[b]});
            }
        }
    }

    // Numbers the nodes that are not chosen anew.
    LinkList links_left(const ArcMarks& useless, const std::vector<bool>& chosen) {
        std::vector<NodeId> new_id(current_.node_count, kNone);
        std::vector<NodeId> names;
        for (NodeId node = 0; node < current_.node_count; ++node) {
            if (chosen[node]) continue;
            new_id[node] = static_cast<NodeId>(names.size());
            names.push_back(names_[node]);
        }
        const Adjacency& out = current_.forward;
        LinkList next{dimensions_};
        next.reserve(current_.arc_count() * 3 / 2);
        for (NodeId node = 0; node < current_.node_count; ++node) {
            if (chosen[node]) {
                bypass(node, new_id, next);
                continue;
            }
            for (ArcId arc = out.begin(node); arc < out.end(node); ++arc) {
                if (useless[arc] == 0 && !chosen[out.head[arc]])
                    next.add(new_id[node], new_id[out.head[arc]], out.link[arc], out.cost(arc));
            }
        }
        names_ = std::move(names);
        return next;
    }

    std::uint32_t dimensions_;
    int threads_;
    Contraction* result_;
    Network current_;
    std::vector<NodeId> names_;  // the original id of each current node
    LinkList up_, down_;
};

std::unique_ptr<Contraction> Contraction::build(const Network& network, int threads,
                                                const std::function<bool(std::size_t)>& must_stop) {
    auto result = std::make_unique<Contraction>();
    UInt128 total = 0;
    for (ArcId arc = 0; arc < network.arc_count(); ++arc) {
        UInt128 sums = 0;
        for (std::uint32_t d = 0; d < network.dimensions(); ++d)
            sums += network.is_bottleneck(d) ? 0 : network.forward.cost(arc)[d];
        result->may_loop_ |= sums == 0;
        total += sums;
    }
    // Shortcuts need ids, and they stand for walks, which may cost more than any simple path.
    if (total > kMaxPathCost / 16 || network.arc_count() > kMaxLinks / 8) return nullptr;
    Contractor contractor(network, threads, *result);
    for (std::size_t round = 0; round < kMaxRounds; ++round) {
        const double share = contractor.round();
        if (must_stop(contractor.bytes())) return nullptr;
        if (share < kWorthwhileRound) break;
    }
    contractor.finish();
    return result;
}

Contraction::Instance Contraction::instance(const Query& query) const {
    LinkList links{core_.dimensions()};
    std::unordered_map<NodeId, NodeId> added;
    const auto id = [&](NodeId node) {
        return core_id_[node] != kNone ? core_id_[node]
                                       : added.try_emplace(node, core_.node_count + added.size()).first->second;
    };
    const auto add_back = [&](std::vector<NodeId> pending, const Adjacency& arcs, bool outgoing) {
        std::unordered_map<NodeId, bool> done;
        while (!pending.empty()) {
            const NodeId node = pending.back();
            pending.pop_back();
            if (std::exchange(done[node], true)) continue;
            for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
                const NodeId here = id(node);
                const NodeId there = id(arcs.head[arc]);
                links.add(outgoing ? here : there, outgoing ? there : here, arcs.link[arc], arcs.cost(arc));
                pending.push_back(arcs.head[arc]);
            }
        }
    };
    add_back({query.source}, up_, true);
    add_back(query.targets, down_, false);
    Query mapped{id(query.source), query.targets};
    for (NodeId& target : mapped.targets) target = id(target);
    return {core_.with_links(static_cast<NodeId>(core_.node_count + added.size()), links), std::move(mapped)};
}

void Contraction::unpack(std::vector<LinkId>& links) const {
    std::vector<LinkId> pending(links.rbegin(), links.rend());
    links.clear();
    while (!pending.empty()) {
        LinkId link = pending.back();
        pending.pop_back();
        for (; link >= first_shortcut_; link = shortcuts_[link - first_shortcut_].first) {
            pending.push_back(shortcuts_[link - first_shortcut_].second);
        }
        links.push_back(link);
    }
}

std::size_t LazyContraction::effort_until_due(const Network& network) const {
    if (tried_ || network.arc_count() < kSmallestWorthwhile) return std::numeric_limits<std::size_t>::max();
    const std::size_t price = kPassesToBuild * network.arc_count() * network.dimensions();
    return price - std::min(price, effort_.load());
}

LazyContraction::Forecast LazyContraction::forecast(const Network& network) {
    const Network patches = patches_of(network);
    const Clock::time_point start = Clock::now();
    std::size_t peak = 0;
    const auto core = Contraction::build(patches, 1, [&](std::size_t bytes) {
        peak = std::max(peak, bytes);
        return false;
    });
    const auto arcs = static_cast<double>(patches.arc_count());
    if (!core || arcs == 0) return {};
    const double scale = static_cast<double>(network.arc_count()) / arcs;
    return {core->node_count() <= kMostNodesKept * patches.node_count, core->arc_count() < patches.arc_count(),
            scale * seconds_since(start), static_cast<std::size_t>(scale * static_cast<double>(peak))};
}

const Contraction* LazyContraction::get(const Network& network, Wanted wanted, int threads, Budget& budget) {
    const bool regardless = wanted == Wanted::regardless;
    if (tried_) return built_.get();
    if (!regardless && effort_until_due(network) > 0) return nullptr;
    std::unique_lock lock(building_, std::defer_lock);
    if (regardless) {
        lock.lock();
    } else if (!lock.try_lock()) {
        return nullptr;
    }
    if (tried_) return built_.get();
    if (regardless) {
        built_ = Contraction::build(network, threads, [&](std::size_t bytes) { return budget.exhausted(bytes); });
    } else {
        if (!forecast_) forecast_ = forecast(network);
        // The search gets at least as much time as the building, which stops if the forecast proves far too low.
        const double seconds = forecast_->seconds;
        const bool pays = forecast_->fewer_nodes;
        if (pays && wanted == Wanted::for_fewer_arcs && !forecast_->fewer_arcs) return nullptr;  // others may want it
        if (pays && !budget.affords(2 * seconds, forecast_->bytes)) return nullptr;
        const auto must_stop = [&](std::size_t bytes) {
            return !budget.affords(seconds / 2, bytes) || budget.exhausted(bytes);
        };
        if (pays) built_ = Contraction::build(network, threads, must_stop);
    }
    tried_ = true;  // also if it was stopped: a tight budget would otherwise go on this in every query
    return built_.get();
}

}  // namespace paretopath::inline search
