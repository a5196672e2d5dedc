// A backward search that grows a ball around the targets and gives consistent lower bounds at any moment.
//
// It is Dijkstra's algorithm in one of two forms. Neither branches on a distance, which cannot be predicted.
// Eager  Distances share a bucket if they agree but for their last bits, and a node that improves within its bucket is
//        scanned again (Meyer and Sanders' delta-stepping). The queue then works on batches instead of single nodes.
// Lazy   For large small-world graphs, where most arcs lead beyond the final radius. An arc only adds an entry to the
//        queue; a node's own memory is touched once, when it is settled.
#pragma once

#include "kernels/radix_queue.h"
#include "paretopath/graph/network.h"

namespace paretopath::inline search {

class alignas(64) Ball {
public:
    struct Form {
        bool lazy = false;
        unsigned shift = 0;  // the bits that a bucket ignores: at most 32, and 0 if lazy
    };

    // Costs time in proportion to the previous search, not to the graph.
    void start(NodeId node_count, std::span<const NodeId> centres, Form form) {
        for (const NodeId node : touched_) inverted_[node] = inside_[node / 64] = 0;
        touched_.clear();
        inside_.reserve(node_count / 64 + 1);
        inverted_.reserve(node_count);
        queue_.clear();
        batch_.clear();
        form_ = form;
        radius_ = arcs_scanned_ = next_ = 0;
        for (const NodeId centre : centres) {
            queue_.push({0, 0, centre});
            if (!form.lazy) inverted_[touched_.emplace_back(centre)] = kInfinite;
        }
    }

    // Goes on until it has scanned `most_arcs` in all. extend(distance, arc) is the distance beyond the arc, or
    // kInfinite to skip it.
    template <class Extend>
    void grow(const Adjacency& arcs, std::size_t most_arcs, const Extend& extend) {
        while ((next_ < batch_.size() || take_batch(arcs)) && arcs_scanned_ < most_arcs) {
            form_.lazy ? scan_some<true>(arcs, extend) : scan_some<false>(arcs, extend);
        }
    }

    // kInfinite if the node cannot reach a centre.
    [[gnu::always_inline]] Cost lower_bound(NodeId node) const {
        return form_.lazy && !inside(node) ? radius_ : std::min(~inverted_[node], radius_);
    }
    bool exact(NodeId node) const { return ~inverted_[node] <= radius_; }
    bool finished() const { return radius_ == kInfinite; }
    std::size_t arcs_scanned() const { return arcs_scanned_; }
    std::size_t bytes() const { return queue_.bytes() + touched_.size() * (sizeof(Cost) + sizeof(NodeId)); }

private:
    static constexpr std::size_t kAhead = 6, kFoundAtOnce = 128;

    struct Entry {
        Cost bucket;
        std::uint32_t low_bits;
        NodeId node;
        Cost key() const { return bucket; }
    };

    // The bits fit in cache where the distances do not, and most questions end at them.
    bool inside(NodeId node) const { return (inside_[node / 64] >> node % 64 & 1) != 0; }

    bool take_batch(const Adjacency& arcs) {
        next_ = 0;
        for (batch_.clear(); batch_.empty();) {
            radius_ = queue_.empty() ? kInfinite : queue_.least_key() << form_.shift;
            if (queue_.empty()) return false;
            queue_.pop_least(batch_);
            std::size_t kept = 0;
            for (const Entry entry : batch_) {
                __builtin_prefetch(&arcs.first[entry.node]);
                batch_[kept] = entry;
                kept += (form_.lazy ? settle(entry.node)
                                    : static_cast<std::uint32_t>(~inverted_[entry.node]) == entry.low_bits)
                            ? 1
                            : 0;
            }
            batch_.resize(kept);
        }
        return true;
    }

    bool settle(NodeId node) {
        if (inside(node)) return false;
        inside_[node / 64] |= std::uint64_t{1} << node % 64;
        inverted_[touched_.emplace_back(node)] = ~radius_;
        return true;
    }

    template <bool Lazy, class Extend>
    void scan_some(const Adjacency& arcs, const Extend& extend) {
        const unsigned shift = form_.shift;
        const NodeId* const heads = arcs.head.data();
        Cost* const inverted = &inverted_[0];
        std::size_t count = 0;
        for (; next_ < batch_.size() && count < kFoundAtOnce; ++next_) {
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
            for (ArcId arc = begin; arc < end; ++arc) {
                const Cost beyond = extend(here, arc);
                const NodeId head = heads[arc];
                found[count] = {beyond >> shift, static_cast<std::uint32_t>(beyond), head};
                if constexpr (Lazy) {
                    count += !inside(head) & (beyond != kInfinite);
                } else {
                    const Cost known = inverted[head];
                    count += ~beyond > known ? 1 : 0;
                    inverted[head] = std::max(known, ~beyond);
                }
            }
        }
        const std::size_t before = touched_.size();
        if constexpr (!Lazy) {
            touched_.resize(before + count);
            for (std::size_t i = 0; i < count; ++i) touched_[before + i] = found_[i].node;
        }
        for (const Entry& entry : std::span(found_).first(count)) queue_.push(entry);
    }

    Form form_;
    Cost radius_ = 0;  // every node that is nearer has been scanned
    std::size_t arcs_scanned_ = 0, next_ = 0;
    kernels::ZeroedArray<std::uint64_t> inside_;
    kernels::ZeroedArray<Cost> inverted_;  // distances, so that zero is infinite
    std::vector<NodeId> touched_;
    std::vector<Entry> batch_, found_;
    kernels::RadixQueue<Entry> queue_;
};

}  // namespace paretopath::inline search
