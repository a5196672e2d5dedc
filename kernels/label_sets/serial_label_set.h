// A Pareto set whose labels carry an identity, for label-correcting searches. One thread uses it at a time.
#pragma once

#include "kernels/label_sets/fronts.h"

namespace paretopath::kernels {

// The operations on such sets. They are kept apart from the sets, which are many and small.
template <class Lane>
class SerialLabelSets {
public:
    struct Set {  // all zero is empty
        Storage values, ids;
    };

    SerialLabelSets(const Isa& isa, std::size_t dimensions) : blocks_(isa, dimensions), dimensions_(dimensions) {}

    static bool empty(const Set& set) { return set.values.size == 0; }
    static std::size_t size(const Set& set) { return set.values.size; }
    static std::uint64_t first_id(const Set& set) { return ids(set)[0]; }
    static void clear(Set& set) { set = {}; }
    bool covers(const Set& set, const Lane* label) const {
        return !empty(set) && blocks_.find_cover(set.values, label) != 0;
    }

    // How many stored values covers() compares. For profiling; it repeats the check.
    std::size_t lanes_compared(const Set& set, const Lane* label) const {
        const std::size_t found = empty(set) ? 0 : blocks_.find_cover(set.values, label);
        return (blocks_for(size(set)) - (found == 0 ? 0 : found - 1)) * kBlockLabels * dimensions_;
    }

    // Adds a label that the set does not cover, and removes those that it covers, calling evicted(id) for each.
    template <class Evicted>
    void add(Set& set, const Lane* label, std::uint64_t id, Arena& arena, const Evicted& evicted) const {
        blocks_.remove_covered(set.values, label, [&](std::size_t last, std::size_t hole) {
            evicted(ids(set)[hole]);
            ids(set)[hole] = ids(set)[last];
        });
        const std::size_t size = set.values.size;
        set.ids.reserve((size + 1) * sizeof id, size * sizeof id, arena);
        ids(set)[size] = id;
        blocks_.append(set.values, label, arena);
    }

    // Writes the set's least value in each dimension.
    void least(const Set& set, Lane* values) const {
        for (std::size_t d = 0; d < dimensions_; ++d) values[d] = kUnusedLane<Lane>;
        for (std::size_t i = 0; i < set.values.size; ++i) {
            for (std::size_t d = 0; d < dimensions_; ++d)
                values[d] = std::min(values[d], blocks_.value(set.values, i, d));
        }
    }

    // Calls visit(label, id) for each label of the set.
    template <class Visit>
    void for_each(const Set& set, const Visit& visit) const {
        std::array<Lane, kMaxFrontDimensions> label;  // NOLINT(*-member-init): filled below, on the hot path
        for (std::size_t i = 0; i < set.values.size; ++i) {
            for (std::size_t d = 0; d < dimensions_; ++d) label[d] = blocks_.value(set.values, i, d);
            visit(label.data(), ids(set)[i]);
        }
    }

private:
    static std::uint64_t* ids(const Set& set) { return static_cast<std::uint64_t*>(set.ids.data); }

    Blocks<Lane> blocks_;
    std::size_t dimensions_;
};

}  // namespace paretopath::kernels
