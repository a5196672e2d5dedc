// One side of the meeting search: its open list, its settled labels, and which of those each node has.
//
// A label here has two costs, its distance and its bottleneck. Most nodes get one label and need no more than its
// number. From the second on they get a set for the SIMD dominance check. A side takes four bytes and a bit for each
// node of the graph; all else grows with its labels.
#pragma once

#include <array>
#include <cassert>
#include <vector>

#include "kernels/label_sets/blocks.h"
#include "kernels/support/radix_queue.h"
#include "paretopath/pareto/bidirectional/pruning_bounds.h"

namespace paretopath::pareto {

// Distances share a bucket of the open list if they agree but for these last bits. Wider buckets overshoot the radius,
// and narrower ones hold too few labels to fetch memory ahead.
inline constexpr unsigned kBucketBits = 3;
inline constexpr Effort kEffortOfALabel = 8;  // its cache misses, in arcs scanned

class SearchSide {
public:
    struct Label {
        std::uint32_t bucket;  // its key in the open list
        Distance distance;
        BottleneckRank bottleneck;
        NodeId node, from;     // the last node of its path, and the one before
        std::uint32_t parent;  // the number of the settled label that it extends; kNone at a root
        ArcId arc;             // from there to here

        std::uint32_t key() const { return bucket; }
    };
    // What a join needs of a settled label.
    struct LabelSummary {
        Distance distance;
        BottleneckRank bottleneck;
        std::uint32_t id;
    };

    explicit SearchSide(const kernels::Isa& isa) : blocks_(isa, kLanes) {}

    // Forgets the last search.
    void start(NodeId node_count) {
        for (const Label& label : settled_) reached_[label.node / 64] = 0;
        settled_.clear();
        reached_.reserve(node_count / 64 + 1);
        places_.reserve(node_count);
        label_sets_.clear();
        arena_.reset();
        open.clear();
        batch_.clear();
    }

    // Whether no label is waiting.
    bool finished() const { return batch_.empty() && open.empty(); }
    // The least bucket that has labels.
    std::uint32_t next_bucket() const { return batch_.empty() ? open.least_key() : batch_.back().bucket; }
    // Takes the least bucket from the open list, unless some of the last one is left. Returns the number of its labels.
    std::size_t open_bucket() {
        if (batch_.empty() && !open.empty()) open.pop_least(batch_);
        return batch_.size();
    }
    // Removes labels of the least bucket until `slice` is full of those that are wanted(label). Returns the part in
    // use.
    template <class Wanted>
    std::span<Label> take(std::span<Label> slice, const Wanted& wanted) {
        std::size_t kept = 0;
        std::size_t left = open_bucket();
        while (kept < slice.size() && left > 0) {
            --left;
            slice[kept] = batch_[left];
            kept += wanted(batch_[left]) ? 1 : 0;
        }
        batch_.resize(left);
        return slice.first(kept);
    }

    // Whether the node has a settled label.
    bool reached(NodeId node) const { return (reached_[node / 64] >> node % 64 & 1) != 0; }
    void prefetch_place(NodeId node) const { __builtin_prefetch(&places_[node]); }
    void prefetch_labels(NodeId node) const {
        const std::uint32_t place = places_[node];
        __builtin_prefetch(place >= kHasSet ? static_cast<const void*>(label_sets_.data() + (place - kHasSet))
                                            : settled_.data() + place);
    }

    // Settles the label unless one at its node covers it, and returns whether it did.
    bool settle(const Label& label) {
        const auto id = static_cast<std::uint32_t>(settled_.size());
        if (id == kHasSet - 1) throw std::bad_alloc();
        std::uint32_t& place = places_[label.node];
        if (!reached(label.node)) {
            settled_.push_back(label);
            reached_[label.node / 64] |= std::uint64_t{1} << label.node % 64;
            place = id;
            return true;
        }
        if (place < kHasSet) {
            const Label& only = settled_[place];
            if (only.distance <= label.distance && only.bottleneck <= label.bottleneck) return false;
            blocks_.append(label_sets_.emplace_back(), lanes_of(only, place).data(), arena_);
            place = kHasSet + static_cast<std::uint32_t>(label_sets_.size() - 1);
        } else if (blocks_.find_cover(label_sets_[place - kHasSet], lanes_of(label, id).data()) != 0) {
            return false;
        }
        blocks_.append(label_sets_[place - kHasSet], lanes_of(label, id).data(), arena_);
        settled_.push_back(label);
        return true;
    }

    // Calls visit(summary) for the labels of a reached node that are below this distance and this bottleneck, and
    // perhaps for others.
    template <class Visit>
    void for_each_below(NodeId node, Distance distance, BottleneckRank bottleneck, const Visit& visit) const {
        assert(reached(node));
        const std::uint32_t place = places_[node];
        if (place < kHasSet) return visit(LabelSummary{settled_[place].distance, settled_[place].bottleneck, place});
        const kernels::Storage& set = label_sets_[place - kHasSet];
        const std::array most{static_cast<Lane>(std::min(distance, kFarthest + 1)) - 1,
                              static_cast<Lane>(bottleneck) - 1};
        blocks_.for_each_covering(set, most.size(), most.data(), [&](std::size_t i) {
            const auto lane = [&](std::size_t d) { return static_cast<std::uint32_t>(blocks_.value(set, i, d)); };
            visit(LabelSummary{lane(kDistance), lane(kBottleneck), lane(kId)});
        });
    }
    // The number of a reached node's first label.
    std::uint32_t first_at(NodeId node) const {
        const std::uint32_t place = places_[node];
        return place < kHasSet ? place
                               : static_cast<std::uint32_t>(blocks_.value(label_sets_[place - kHasSet], 0, kId));
    }

    // The settled labels are numbered in the order in which they were settled.
    const Label& operator[](std::size_t id) const { return settled_[id]; }
    std::size_t size() const { return settled_.size(); }
    std::size_t bytes() const {
        return open.bytes() + arena_.bytes() + (settled_.size() + batch_.size()) * sizeof(Label) +
               label_sets_.size() * sizeof(kernels::Storage);
    }

    // For --stats: the stored values that a check at this node compares, at most.
    Scan scan_at(NodeId node) const {
        if (!reached(node)) return {0, sizeof(Lane)};
        if (places_[node] < kHasSet) return {2, sizeof(Lane)};
        const std::size_t blocks = kernels::blocks_for(label_sets_[places_[node] - kHasSet].size);
        return {kLanes * blocks * kernels::kBlockLabels, sizeof(Lane)};
    }
    // Replaces `ids` with the numbers of a reached node's labels.
    void list_labels(NodeId node, std::vector<std::uint32_t>& ids) const {
        ids.assign(1, first_at(node));
        for (std::size_t i = 1; places_[node] >= kHasSet && i < label_sets_[places_[node] - kHasSet].size; ++i)
            ids.push_back(static_cast<std::uint32_t>(blocks_.value(label_sets_[places_[node] - kHasSet], i, kId)));
    }

    kernels::RadixQueue<Label> open;

private:
    using Lane = std::int32_t;
    // A set keeps each label's number as a third dimension. An older label's number is lower, so that never stops it
    // from covering a new one.
    static constexpr std::size_t kDistance = 0, kBottleneck = 1, kId = 2, kLanes = 3;
    static constexpr std::uint32_t kHasSet = 1U << 31;  // marks the place of a node that has several labels

    static std::array<Lane, kLanes> lanes_of(const Label& label, std::uint32_t id) {
        return {static_cast<Lane>(label.distance), static_cast<Lane>(label.bottleneck), static_cast<Lane>(id)};
    }

    kernels::Blocks<Lane> blocks_;
    std::vector<Label> settled_;
    std::vector<Label> batch_;                     // what is left of the least bucket
    kernels::ZeroedArray<std::uint64_t> reached_;  // a bit a node, which fits in cache where the places do not
    kernels::ZeroedArray<std::uint32_t> places_;   // by reached node: the number of its label, or kHasSet + its set's
    std::vector<kernels::Storage> label_sets_;
    kernels::Arena arena_;
};

}  // namespace paretopath::pareto
