// Dijkstra's algorithm, which can be paused and resumed.
//
// Problem    Find the distance of every node from the nearest of some roots, as far as the caller wants to go.
// Method     Nodes are scanned in batches of equal key. The loop over the arcs does not branch on a distance, which
//            cannot be predicted. There are two forms.
//   Eager    An arc lowers its head's distance at once. With a shift, distances share a key if they agree but for their
//            last bits, and a node that improves within its key is scanned again.
//   Lazy     An arc only adds an entry to the queue, and a node's memory is touched once, when it is settled. That is
//            faster in a large small-world graph, where most arcs lead beyond the final radius.
// Invariant  The radius is the least distance that the current batch can have. Every node nearer than that has been
//            scanned. So min(distance, radius) is a consistent lower bound at any moment.
// Cost       Linear in the arcs scanned; starting anew is linear in the previous search. 12 bytes a node, on pages
//            that only a search reaching them pays for.
// Source     The shift is the delta-stepping of Meyer and Sanders (J. Algorithms 49, 2003).
#pragma once

#include <algorithm>
#include <cassert>

#include "kernels/backward_search/forward_star.h"
#include "kernels/support/radix_queue.h"

namespace paretopath::kernels {

class alignas(64) Dijkstra {
public:
    struct Form {
        bool lazy;
        unsigned shift;  // at most 32, and 0 if lazy
    };

    // Forgets the last search, and begins one from these roots.
    void start(NodeId node_count, std::span<const NodeId> roots, Form form = {false, 0}) {
        assert(form.shift <= (form.lazy ? 0 : 32));
        for (const NodeId node : reached_nodes()) inverted_[node] = settled_[node / 64] = 0;
        settled_.reserve(node_count / 64 + 1);
        inverted_.reserve(node_count);
        reached_.reserve(node_count + 1);
        queue_.clear();
        batch_.clear();
        form_ = form;
        radius_ = reached_count_ = arcs_scanned_ = next_ = 0;
        for (const NodeId root : roots) {
            queue_.push({0, 0, root});
            if (form.lazy || tentative(root) == 0) continue;
            note_reached(root, 0);
        }
    }

    // Scans nodes until stop() says so or none is left.
    // extend(distance, arc) is the distance beyond the arc, no less than before it, or kInfinite to skip the arc.
    // In the eager form, improved(tail, arc) is called when the arc gives its head a better distance.
    template <class Extend, class Stop, class Improved>
    void advance(const ForwardStar& arcs, const Extend& extend, const Stop& stop, const Improved& improved) {
        for (bool going = true; going;) {
            if (next_ == batch_.size()) take_batch(arcs);
            if (finished()) return;
            going = form_.lazy ? scan_some<true>(arcs, extend, stop, improved)
                               : scan_some<false>(arcs, extend, stop, improved);
        }
    }
    template <class Extend, class Stop>
    void advance(const ForwardStar& arcs, const Extend& extend, const Stop& stop) {
        advance(arcs, extend, stop, [](NodeId, ArcId) {});
    }

    Cost radius() const { return radius_; }
    bool finished() const { return radius_ == kInfinite; }
    // The best distance found so far, or kInfinite. The lazy form knows only those of settled nodes.
    Cost tentative(NodeId node) const { return ~inverted_[node]; }
    // Whether the node's tentative distance is final.
    bool exact(NodeId node) const { return tentative(node) <= radius_; }
    [[gnu::always_inline]] Cost lower_bound(NodeId node) const {
        return form_.lazy && !settled(node) ? radius_ : std::min(tentative(node), radius_);
    }
    std::span<const NodeId> reached_nodes() const { return {reached_.data(), reached_count_}; }
    std::size_t arcs_scanned() const { return arcs_scanned_; }
    std::size_t bytes() const { return queue_.bytes() + reached_count_ * (sizeof(Cost) + sizeof(NodeId)); }

private:
    static constexpr std::size_t kAhead = 6;  // the nodes whose arcs are being fetched
    static constexpr std::size_t kFoundAtOnce = 128;

    struct Entry {
        Cost bucket;
        std::uint32_t low_bits;  // of the distance: they show whether the node has improved since
        NodeId node;
        Cost key() const { return bucket; }
    };

    // For the lazy form. The bits fit in cache where the distances do not, and most questions end at them.
    bool settled(NodeId node) const { return (settled_[node / 64] >> node % 64 & 1) != 0; }

    void note_reached(NodeId node, Cost distance) {
        inverted_[node] = ~distance;
        reached_[reached_count_] = node;
        ++reached_count_;
    }

    // Settles the node at the radius, unless it is settled already. Returns whether it did.
    bool settle(NodeId node) {
        if (settled(node)) return false;
        settled_[node / 64] |= std::uint64_t{1} << node % 64;
        note_reached(node, radius_);
        return true;
    }

    bool is_latest(const Entry& entry) const {
        return static_cast<std::uint32_t>(tentative(entry.node)) == entry.low_bits;
    }

    // Takes the next batch that has a node to scan, and moves the radius to it; or to kInfinite if there is none.
    void take_batch(const ForwardStar& arcs) {
        next_ = 0;
        for (batch_.clear(); batch_.empty();) {
            radius_ = queue_.empty() ? kInfinite : queue_.least_key() << form_.shift;
            if (queue_.empty()) return;
            queue_.pop_least(batch_);
            std::size_t kept = 0;
            for (const Entry entry : batch_) {
                __builtin_prefetch(&arcs.first[entry.node]);
                batch_[kept] = entry;
                kept += (form_.lazy ? settle(entry.node) : is_latest(entry)) ? 1 : 0;
            }
            batch_.resize(kept);
        }
    }

    // Scans nodes of the batch until it has a few entries for the queue. Returns false if stop() said so first.
    template <bool Lazy, class Extend, class Stop, class Improved>
    bool scan_some(const ForwardStar& arcs, const Extend& extend, const Stop& stop, const Improved& improved) {
        const unsigned shift = form_.shift;
        const NodeId* const heads = arcs.head;
        Cost* const inverted = inverted_.data();
        NodeId* const reached = reached_.data();
        std::size_t count = 0;
        bool going = true;
        for (; next_ < batch_.size() && count < kFoundAtOnce; ++next_) {
            going = !stop();
            if (!going) break;
            if (next_ + kAhead < batch_.size()) {
                const ArcId later = arcs.begin(batch_[next_ + kAhead].node);
                __builtin_prefetch(heads + later);
                __builtin_prefetch(arcs.cost(later));
                __builtin_prefetch(reinterpret_cast<const char*>(arcs.cost(later)) + 64);
            }
            const NodeId node = batch_[next_].node;
            const Cost here = Lazy ? radius_ : ~inverted[node];
            const ArcId begin = arcs.begin(node);
            const ArcId end = arcs.end(node);
            arcs_scanned_ += end - begin;
            if (found_.size() < count + (end - begin)) found_.resize(kFoundAtOnce + 2 * std::size_t{end - begin});
            Entry* __restrict const found = found_.data();
            std::size_t reached_count = reached_count_;
            for (ArcId arc = begin; arc < end; ++arc) {
                const Cost beyond = extend(here, arc);
                assert(beyond >= here);
                const NodeId head = heads[arc];
                found[count] = {beyond >> shift, static_cast<std::uint32_t>(beyond), head};
                if constexpr (Lazy) {
                    count += !settled(head) & (beyond != kInfinite);
                } else {
                    const Cost known = inverted[head];
                    const bool better = ~beyond > known;
                    inverted[head] = std::max(known, ~beyond);
                    reached[reached_count] = head;
                    reached_count += better & (known == 0);
                    count += better;
                    if (better) improved(node, arc);
                }
            }
            reached_count_ = reached_count;
        }
        for (const Entry& entry : std::span(found_).first(count)) queue_.push(entry);
        return going;
    }

    Form form_{};
    Cost radius_ = 0;
    std::size_t reached_count_ = 0, arcs_scanned_ = 0, next_ = 0;
    ZeroedArray<std::uint64_t> settled_;  // a bit a node, in the lazy form
    ZeroedArray<Cost> inverted_;          // the distances with their bits inverted, so that zero is infinite
    ZeroedArray<NodeId> reached_;
    std::vector<Entry> batch_, found_;
    RadixQueue<Entry> queue_;
};

}  // namespace paretopath::kernels
