#include "paretopath/search/contraction.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace paretopath::inline search {
namespace {

constexpr std::size_t kMaxRounds = 24;
constexpr std::size_t kMaxDegree = 24;  // of nodes that are bypassed or serve as a detour
constexpr double kMaxGrowth = 2.5;      // shortcuts for each arc removed
constexpr double kWorthwhileFirstRound = 0.2;
constexpr double kWorthwhileRound = 0.03;
constexpr std::size_t kSmallestWorthwhile = 5'000;  // arcs
constexpr std::size_t kPassesToBuild = 6;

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

std::unique_ptr<Contraction> Contraction::build(const Network& network, bool regardless, int threads, Budget& budget) {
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
        if (budget.exhausted(contractor.bytes()) || (round == 0 && share < kWorthwhileFirstRound && !regardless))
            return nullptr;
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

const Contraction* LazyContraction::get(const Network& network, bool regardless, int threads, Budget& budget) {
    if (tried_) return built_.get();
    if (!regardless && effort_until_due(network) > 0) return nullptr;
    std::unique_lock lock(building_, std::defer_lock);
    if (regardless) {
        lock.lock();
    } else if (!lock.try_lock()) {
        return nullptr;
    }
    if (!tried_) {
        built_ = Contraction::build(network, regardless, threads, budget);
        tried_ = true;  // also if the budget ran out: a tight one would otherwise go on this in every query
    }
    return built_.get();
}

}  // namespace paretopath::inline search
