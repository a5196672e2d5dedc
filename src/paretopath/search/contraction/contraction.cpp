#include "paretopath/search/contraction/contraction.h"

#include <algorithm>
#include <thread>
#include <unordered_map>
#include <unordered_set>

#include "paretopath/search/contraction/contractor.h"

namespace paretopath::inline search {
namespace {

constexpr std::size_t kMaxRounds = 24;
constexpr double kWorthwhileRound = 0.03;
constexpr std::size_t kSmallestWorthwhile = 5'000;  // arcs
constexpr std::size_t kPassesToBuild = 6;
// A forecast contracts so many patches, which together hold one part in so many of the network.
constexpr std::size_t kPatches = 4, kPartsForAForecast = 32;
constexpr std::size_t kSmallestPatch = 256;  // nodes; in a smaller one the boundary would count for too much
constexpr NodeId kStandIns = 32;
// Roads keep a seventh of their nodes, and grids up to a half. A core that keeps more than this does not repay its
// making.
constexpr double kMostNodesKept = 0.6;

// Breadth-first balls around a few nodes. Further nodes stand in for the rest, so that those on the boundary keep their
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

std::unique_ptr<Contraction> Contraction::build(const Network& network, TaskPool& pool,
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
    if (must_stop(Contractor::bytes_to_start(network))) return nullptr;
    Contractor contractor(network, pool, must_stop, *result);
    for (std::size_t round = 0; round < kMaxRounds; ++round) {
        const std::optional<double> share = contractor.round();
        if (!share) return nullptr;
        if (*share < kWorthwhileRound) break;
    }
    return contractor.finish() ? std::move(result) : nullptr;
}

Contraction::Instance Contraction::instance(const Query& query) const {
    LinkList links{core_.dimensions()};
    std::unordered_map<NodeId, NodeId> added;
    const auto id = [&](NodeId node) {
        return core_id_[node] != kNone ? core_id_[node]
                                       : added.try_emplace(node, core_.node_count + added.size()).first->second;
    };
    const auto add_back = [&](std::vector<NodeId> pending, const Adjacency& arcs, bool outgoing) {
        std::unordered_set<NodeId> done;
        while (!pending.empty()) {
            const NodeId node = pending.back();
            pending.pop_back();
            const bool is_new = done.insert(node).second;
            if (!is_new) continue;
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
    std::vector<NodeId> originals(added.size());
    for (const auto& [node, number] : added) originals[number - core_.node_count] = node;
    return {core_.with_links(static_cast<NodeId>(core_.node_count + added.size()), links), std::move(mapped),
            std::move(originals)};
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
    return price - std::min(price, effort_->load());
}

LazyContraction::Forecast LazyContraction::forecast(const Network& network) {
    const Network patches = patches_of(network);
    const Clock::time_point start = Clock::now();
    std::size_t peak = 0;
    const auto core = Contraction::build(patches, TaskPool::one_thread(), [&](std::size_t bytes) {
        peak = std::max(peak, bytes);
        return false;
    });
    const auto arcs = static_cast<double>(patches.arc_count());
    if (!core || arcs == 0) return {};
    const double scale = static_cast<double>(network.arc_count()) / arcs;
    return {core->node_count() <= kMostNodesKept * patches.node_count, core->arc_count() < patches.arc_count(),
            scale * seconds_since(start), static_cast<std::size_t>(scale * static_cast<double>(peak))};
}

std::optional<LazyContraction::Built> LazyContraction::build_once(
    const std::function<std::unique_ptr<Contraction>()>& build) {
    const std::function one_or_none = [&] {
        const std::unique_ptr<Contraction> made = build();
        return made ? Built{*made} : Built{};
    };
    return slot_ ? slot_->share(one_or_none) : one_or_none();
}

const Contraction* LazyContraction::get(const Network& network, Wanted wanted, TaskPool& pool, Budget& budget) {
    const bool regardless = wanted == Wanted::regardless;
    if (tried_) return built();
    if (!regardless && effort_until_due(network) > 0) return nullptr;
    std::unique_lock lock(building_, std::defer_lock);
    if (regardless) {
        lock.lock();
    } else if (!lock.try_lock()) {
        return nullptr;
    }
    if (tried_) return built();
    std::optional<Built> made;
    if (regardless) {
        const auto build = [&] {
            return Contraction::build(network, pool, [&](std::size_t bytes) { return budget.exhausted(bytes); });
        };
        for (made = build_once(build); !made && !budget.exhausted(0); made = build_once(build))
            std::this_thread::sleep_for(std::chrono::milliseconds(1));  // another process is building it
    } else {
        if (!forecast_) forecast_ = forecast(network);
        // The search gets at least as much time as the building, which stops if the forecast proves far too low.
        const double seconds = forecast_->seconds;
        const bool pays = forecast_->fewer_nodes;
        const bool is_there = slot_ && slot_->state() == NodeSharedSlot::State::filled;
        if (pays && wanted == Wanted::for_fewer_arcs && !forecast_->fewer_arcs) return nullptr;  // others may want it
        if (pays && !is_there && !budget.affords(2 * seconds, forecast_->bytes)) return nullptr;
        const auto must_stop = [&](std::size_t bytes) {
            return !budget.affords(seconds / 2, bytes) || budget.exhausted(bytes);
        };
        made = pays ? build_once([&] { return Contraction::build(network, pool, must_stop); }) : Built{};
    }
    // A core that was asked for is tried again by the next query, which must not fare better for this one's failure.
    if (!made || (regardless && made->empty() && budget.spent())) return nullptr;
    built_ = std::move(*made);
    tried_ = true;  // also if it was stopped: a tight budget would otherwise go on this in every query
    return built();
}

}  // namespace paretopath::inline search
