// One side of a two-sided search: its queue, its settled labels, and which of them each node has.
//
// Most nodes get one label and need no more than its number. From the second on they get a SIMD label set, whose
// lanes are the label's bucket, its level, the values that the search compares, and perhaps its goal.
// A side takes four bytes and a bit for each node of the graph; all else grows with its labels.
#pragma once

#include <array>
#include <vector>

#include "kernels/label_set.h"
#include "kernels/radix_queue.h"
#include "paretopath/base/bits.h"
#include "paretopath/graph/network.h"
#include "paretopath/search/counters.h"

namespace paretopath::pareto {

template <class Lane, std::size_t Width>
class Half {
public:
    struct Label {
        std::array<Lane, Width> values;  // all dimensions but the level's
        Lane level;
        Lane bucket;  // the key without its last bits
        NodeId node;
        std::uint32_t parent;  // kNone at a root
        ArcId arc;
        std::uint32_t goal;  // 0 on the forward side, which all goals share

        auto key() const { return static_cast<std::make_unsigned_t<Lane>>(bucket); }
    };
    // Which of a label's values count in dominance.
    struct Compared {
        std::array<Lane, Width> mask;
        std::size_t count;  // of the values that are in use
        bool goals;         // a label covers only those of its own goal
    };

    explicit Half(const kernels::Isa& isa) : isa_(&isa), sets_(isa, 1) {}

    void start(NodeId node_count, const Compared& compared) {
        for (const Label& label : settled_) reached_[label.node / 64] = 0;
        settled_.clear();
        reached_.reserve(node_count / 64 + 1);
        places_.reserve(node_count);
        crowds_.clear();
        arena_.reset();
        queue.clear();
        batch_.clear();
        compared_ = compared;
        sets_ = {*isa_, 2 + compared.count + (compared.goals ? 2 : 0)};
    }

    // The least bucket that is still to be settled, or kInfinite.
    Cost next_bucket() const {
        return !batch_.empty() ? batch_.back().key() : queue.empty() ? kInfinite : Cost{queue.least_key()};
    }
    // Moves some labels of that bucket into `slice`, those that are wanted(label). Returns how many it looked at.
    template <class Wanted>
    std::size_t take(std::size_t most, std::vector<Label>& slice, const Wanted& wanted) {
        if (batch_.empty()) queue.pop_least(batch_);
        slice.resize(std::min(most, batch_.size()));
        std::size_t kept = 0;
        std::size_t left = batch_.size();
        while (kept < slice.size() && left > 0) {
            slice[kept] = batch_[--left];
            kept += wanted(batch_[left]) ? 1 : 0;
        }
        slice.resize(kept);
        const std::size_t seen = batch_.size() - left;
        batch_.resize(left);
        return seen;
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
        if (id == kCrowd) throw std::bad_alloc();
        std::uint32_t& place = places_[label.node];
        if (!reached(label.node)) {
            settled_.push_back(label);
            reached_[label.node / 64] |= std::uint64_t{1} << label.node % 64;
            place = id;
            return true;
        }
        const Lanes lanes = lanes_of(label);
        if (place < kCrowd) {
            const Lanes only = lanes_of(settled_[place]);
            if (std::equal(only.begin(), only.end(), lanes.begin(), std::less_equal{})) return false;
            sets_.append(crowds_.emplace_back(), only.data(), place, arena_);
            place = kCrowd + static_cast<std::uint32_t>(crowds_.size() - 1);
        } else if (sets_.covers(crowds_[place - kCrowd], lanes.data())) {
            return false;
        }
        sets_.append(crowds_[place - kCrowd], lanes.data(), id, arena_);
        settled_.push_back(label);
        return true;
    }

    // Calls visit(label) for at least those labels of a reached node that are within this bucket and level.
    template <class Visit>
    void for_each_within(NodeId node, Lane bucket, Lane level, const Visit& visit) const {
        const std::uint32_t place = places_[node];
        if (place < kCrowd) return visit(settled_[place]);
        const std::array most{bucket, level};
        sets_.for_each_covering(crowds_[place - kCrowd], most.size(), most.data(), [&](std::uint64_t id) { visit(settled_[id]); });
    }

    const Label& operator[](std::size_t id) const { return settled_[id]; }
    std::size_t size() const { return settled_.size(); }
    std::size_t bytes() const {
        return queue.bytes() + arena_.bytes() + (settled_.size() + batch_.size()) * sizeof(Label) +
               crowds_.size() * sizeof(Set);
    }

    // For --stats: the stored values that a check at this node compares, at most.
    std::size_t lanes_at(NodeId node) const {
        if (!reached(node)) return 0;
        const std::size_t labels = places_[node] < kCrowd ? 1 : Sets::size(crowds_[places_[node] - kCrowd]);
        return (2 + compared_.count) * (labels == 1 ? 1 : kernels::blocks_for(labels) * kernels::kBlockLabels);
    }
    void count_fronts(Counters& counters) const {
        std::size_t alone = settled_.size();
        for (const Set& crowd : crowds_) {
            counters.count_front(Sets::size(crowd));
            alone -= Sets::size(crowd);
        }
        counters.front_sizes[0] += alone;
    }

    kernels::RadixQueue<Label> queue;

private:
    using Sets = kernels::LabelSets<Lane>;
    using Set = typename Sets::Set;
    using Lanes = std::array<Lane, Width + 4>;

    static constexpr std::uint32_t kCrowd = 1U << 31;

    Lanes lanes_of(const Label& label) const {
        Lanes lanes{label.bucket, label.level};
        for (std::size_t i = 0; i < Width; ++i) lanes[2 + i] = label.values[i] & compared_.mask[i];
        if (compared_.goals) {  // a rising and a falling lane are both covered only by an equal goal
            lanes[2 + compared_.count] = static_cast<Lane>(label.goal);
            lanes[3 + compared_.count] = static_cast<Lane>(label.goal ^ 0xFFFF);
        }
        return lanes;
    }

    const kernels::Isa* isa_;
    Sets sets_;
    Compared compared_{};
    std::vector<Label> settled_, batch_;
    kernels::ZeroedArray<std::uint64_t> reached_;  // fits in cache where the places do not
    kernels::ZeroedArray<std::uint32_t> places_;   // of a reached node: its one label, or kCrowd + its set
    std::vector<Set> crowds_;
    kernels::Arena arena_;
};

}  // namespace paretopath::pareto
