// Shrinks a sparse network to a core with the same Pareto fronts, by replacing nodes of low degree with shortcuts.
//
// Method     Rounds of: take an independent set of nodes that need few shortcuts, bypass them, and drop each arc that
//            a parallel arc or a two-arc detour dominates. A bypassed node keeps the arcs that it had then, which all
//            lead to nodes that lasted longer. A query adds back those that lead up from its source and down to its
//            targets.
// Invariant  Between any two nodes that remain, the Pareto front is that of the whole network.
// Cost       A few passes over the arcs. It pays on road-like graphs.
// Source     The core of Geisberger et al., "Contraction hierarchies" (WEA 2008), with vectors for costs.
#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "paretopath/base/system/node_shared_slot.h"
#include "paretopath/graph/network.h"
#include "paretopath/graph/query.h"
#include "paretopath/search/budget.h"
#include "paretopath/tasks/task_pool.h"

namespace paretopath::inline search {

class Contraction {
public:
    // A query on the core, with the nodes that it needs added back.
    struct Instance {
        Network network;
        Query query;
        std::vector<NodeId> added;  // the network's numbers of the nodes past the core's
    };

    // Contracts the network. Returns null if the costs of shortcuts could overflow, or if must_stop(bytes in use)
    // returns true between two passes over the arcs.
    static std::unique_ptr<Contraction> build(const Network& network, TaskPool& pool,
                                              const std::function<bool(std::size_t)>& must_stop);

    // Copies the core, and adds back the bypassed nodes that the query's source and targets need.
    Instance instance(const Query& query) const;
    // Replaces the links of a path in an instance with the network's. The result can visit a node twice if the
    // network has a cycle that costs nothing in every sum.
    void unpack(std::vector<LinkId>& links) const;
    // The network's number of an instance's node.
    NodeId original(const Instance& instance, NodeId node) const {
        return node < originals_.size() ? originals_[node] : instance.added[node - originals_.size()];
    }
    NodeId node_count() const { return core_.node_count; }
    std::size_t arc_count() const { return core_.arc_count(); }
    // Whether the network has an arc that costs nothing in every sum, so that an unpacked path may have a loop.
    bool may_loop() const { return may_loop_; }

    template <class Archive>
    friend void transfer(Archive& archive, Contraction& c) {
        archive(c.first_shortcut_, c.shortcuts_, c.may_loop_, c.core_id_, c.originals_, c.core_, c.up_, c.down_);
    }

private:
    friend class Contractor;

    // The two links, or shortcuts, that a shortcut stands for.
    struct Shortcut {
        LinkId first, second;
    };

    LinkId first_shortcut_ = 0;  // lower ids are the network's own links
    Array<Shortcut> shortcuts_;
    bool may_loop_ = false;
    Array<NodeId> core_id_;  // kNone for a bypassed node
    Array<NodeId> originals_;
    Network core_;
    Adjacency up_, down_;  // of bypassed nodes: their outgoing and their incoming arcs
};

// Builds the contraction once the searches on a network have cost as much as building it would, so that a few
// small queries never pay for it and many or hard ones lose at most half. Before that it contracts a few small
// patches, to learn whether the network shrinks and whether the query's limits leave room. Shared by all threads.
class LazyContraction {
public:
    // What a core must save for the caller to want it.
    enum class Wanted { for_fewer_nodes, for_fewer_arcs, regardless };

    // Returns the core, and builds it if that is due. Returns null while it is not worth having, or while another
    // thread or process builds it.
    const Contraction* get(const Network& network, Wanted wanted, TaskPool& pool, Budget& budget);
    // The effort, in arcs scanned, after which get() would build; the largest value once that has been tried.
    std::size_t effort_until_due(const Network& network) const;
    // Forgets everything, for benchmarks. No search may be running.
    void reset() {
        *effort_ = 0;
        tried_ = false;
        forecast_.reset();
        built_.clear();
    }
    // Counts a search on the network itself toward building the core.
    void add_effort(std::size_t arcs) { *effort_ += arcs; }
    // Lets the processes that have this slot add up their effort, so that one of them builds for all. Call it before
    // any search.
    void share_through(std::shared_ptr<NodeSharedSlot> slot) {
        slot_ = std::move(slot);
        effort_ = &slot_->demand();
    }

private:
    // What contracting a few patches predicts for the whole network.
    struct Forecast {
        bool fewer_nodes = false, fewer_arcs = false;
        double seconds = 0;
        std::size_t bytes = 0;
    };
    using Built = std::vector<Contraction>;  // one or none

    static Forecast forecast(const Network& network);
    // Builds the core, or takes it from the process that has. Returns nothing while another process is building it.
    std::optional<Built> build_once(const std::function<std::unique_ptr<Contraction>()>& build);
    const Contraction* built() const { return built_.empty() ? nullptr : built_.data(); }

    std::optional<Forecast> forecast_;
    std::shared_ptr<NodeSharedSlot> slot_;
    std::atomic<std::size_t> own_effort_ = 0;
    std::atomic<std::size_t>* effort_ = &own_effort_;
    std::atomic<bool> tried_ = false;
    std::mutex building_;
    Built built_;
};

}  // namespace paretopath::inline search
