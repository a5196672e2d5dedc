// One side of a two-sided search: its queue, its settled labels, and which of them each node has.
//
// Most nodes get one label and need no more than its number. From the second on they get a SIMD label set.
// A side takes four bytes and a bit for each node of the graph; all else grows with its labels.
#pragma once

#include <array>
#include <cassert>
#include <vector>

#include "kernels/label_sets/blocks.h"
#include "kernels/support/radix_queue.h"
#include "paretopath/pareto/bidirectional/pruning_bounds.h"

namespace paretopath::pareto {

// Distances share a place in the queue if they agree but for these last bits. Wider buckets overshoot the radius, and
// narrower ones hold too few labels to fetch memory ahead.
inline constexpr unsigned kBucketBits = 3;
inline constexpr Effort kEffortOfALabel = 8;  // its cache misses

class Half {
public:
    struct Label {
        std::uint32_t bucket;  // its place in the queue
        Distance distance;
        Level level;
        NodeId node, from;
        std::uint32_t parent;  // kNone at a root
        ArcId arc;

        std::uint32_t key() const { return bucket; }
    };
    // What a join needs of a settled label.
    struct Mark {
        Distance distance;
        Level level;
        std::uint32_t id;
    };

    explicit Half(const kernels::Isa& isa) : blocks_(isa, kLanes) {}

    void start(NodeId node_count) {
        for (const Label& label : settled_) reached_[label.node / 64] = 0;
        settled_.clear();
        reached_.reserve(node_count / 64 + 1);
        places_.reserve(node_count);
        crowds_.clear();
        arena_.reset();
        queue.clear();
        batch_.clear();
    }

    bool finished() const { return batch_.empty() && queue.empty(); }
    std::uint32_t next_bucket() const { return batch_.empty() ? queue.least_key() : batch_.back().bucket; }
    // The labels that are left in that bucket.
    std::size_t open_bucket() {
        if (batch_.empty() && !queue.empty()) queue.pop_least(batch_);
        return batch_.size();
    }
    // Fills `slice` with labels of that bucket that are wanted(label). Returns the part in use.
    template <class Wanted>
    std::span<Label> take(std::span<Label> slice, const Wanted& wanted) {
        std::size_t kept = 0;
        std::size_t left = open_bucket();
        while (kept < slice.size() && left > 0) {
            slice[kept] = batch_[--left];
            kept += wanted(batch_[left]) ? 1 : 0;
        }
        batch_.resize(left);
        return slice.first(kept);
    }

    bool reached(NodeId node) const { return (reached_[node / 64] >> node % 64 & 1) != 0; }
    void prefetch_place(NodeId node) const { __builtin_prefetch(&places_[node]); }
    void prefetch_labels(NodeId node) const {
        const std::uint32_t place = places_[node];
        __builtin_prefetch(place >= kCrowd ? static_cast<const void*>(crowds_.data() + (place - kCrowd))
                                           : settled_.data() + place);
    }

    // Settles the label unless one at its node covers it.
    bool settle(const Label& label) {
        const auto id = static_cast<std::uint32_t>(settled_.size());
        if (id == kCrowd - 1) throw std::bad_alloc();
        std::uint32_t& place = places_[label.node];
        if (!reached(label.node)) {
            settled_.push_back(label);
            reached_[label.node / 64] |= std::uint64_t{1} << label.node % 64;
            place = id;
            return true;
        }
        if (place < kCrowd) {
            const Label& only = settled_[place];
            if (only.distance <= label.distance && only.level <= label.level) return false;
            blocks_.append(crowds_.emplace_back(), lanes_of(only, place).data(), arena_);
            place = kCrowd + static_cast<std::uint32_t>(crowds_.size() - 1);
        } else if (blocks_.find_cover(crowds_[place - kCrowd], lanes_of(label, id).data()) != 0) {
            return false;
        }
        blocks_.append(crowds_[place - kCrowd], lanes_of(label, id).data(), arena_);
        settled_.push_back(label);
        return true;
    }

    // Calls visit(mark) for at least those labels of a reached node that are below this distance and level.
    template <class Visit>
    void for_each_below(NodeId node, Distance distance, Level level, const Visit& visit) const {
        assert(reached(node));
        const std::uint32_t place = places_[node];
        if (place < kCrowd) return visit(Mark{settled_[place].distance, settled_[place].level, place});
        const kernels::Storage& crowd = crowds_[place - kCrowd];
        const std::array most{static_cast<Lane>(std::min(distance, kFarthest + 1)) - 1, static_cast<Lane>(level) - 1};
        blocks_.for_each_covering(crowd, most.size(), most.data(), [&](std::size_t i) {
            const auto lane = [&](std::size_t d) { return static_cast<std::uint32_t>(blocks_.value(crowd, i, d)); };
            visit(Mark{lane(kDistance), lane(kLevel), lane(kId)});
        });
    }
    // The number of a reached node's first label.
    std::uint32_t first_at(NodeId node) const {
        const std::uint32_t place = places_[node];
        return place < kCrowd ? place : static_cast<std::uint32_t>(blocks_.value(crowds_[place - kCrowd], 0, kId));
    }

    const Label& operator[](std::size_t id) const { return settled_[id]; }
    std::size_t size() const { return settled_.size(); }
    std::size_t bytes() const {
        return queue.bytes() + arena_.bytes() + (settled_.size() + batch_.size()) * sizeof(Label) +
               crowds_.size() * sizeof(kernels::Storage);
    }

    // For --stats: the stored values that a check at this node compares, at most.
    std::size_t lanes_at(NodeId node) const {
        if (!reached(node)) return 0;
        if (places_[node] < kCrowd) return 2;
        return kLanes * kernels::blocks_for(crowds_[places_[node] - kCrowd].size) * kernels::kBlockLabels;
    }
    // Replaces `ids` with the numbers of a reached node's labels.
    void list_labels(NodeId node, std::vector<std::uint32_t>& ids) const {
        ids.assign(1, first_at(node));
        for (std::size_t i = 1; places_[node] >= kCrowd && i < crowds_[places_[node] - kCrowd].size; ++i)
            ids.push_back(static_cast<std::uint32_t>(blocks_.value(crowds_[places_[node] - kCrowd], i, kId)));
    }

    kernels::RadixQueue<Label> queue;

private:
    using Lane = std::int32_t;
    // An older label's id is lower, so that lane never stops it from covering.
    static constexpr std::size_t kDistance = 0, kLevel = 1, kId = 2, kLanes = 3;
    static constexpr std::uint32_t kCrowd = 1U << 31;  // a crowd is the set of a node that has several labels

    static std::array<Lane, kLanes> lanes_of(const Label& label, std::uint32_t id) {
        return {static_cast<Lane>(label.distance), static_cast<Lane>(label.level), static_cast<Lane>(id)};
    }

    kernels::Blocks<Lane> blocks_;
    std::vector<Label> settled_, batch_;
    kernels::ZeroedArray<std::uint64_t> reached_;  // fits in cache where the places do not
    kernels::ZeroedArray<std::uint32_t> places_;   // of a reached node: its one label, or kCrowd + its set
    std::vector<kernels::Storage> crowds_;
    kernels::Arena arena_;
};

}  // namespace paretopath::pareto
