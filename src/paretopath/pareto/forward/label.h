// The labels of a forward search, and the open list in which they wait.
#pragma once

#include <array>
#include <vector>

#include "kernels/support/radix_queue.h"
#include "paretopath/graph/network.h"

namespace paretopath::pareto {

// A path from the source to `node`. 28 bytes would be copied by moves that overlap, and the next load would wait for
// them, so such a label is padded to 32.
template <class Value, std::size_t Width>
struct alignas(sizeof(Value) * Width == 12 ? 16 : alignof(Value)) Label {
    std::array<Value, Width> f;  // the path's costs plus the heuristic, as label_space.h lays them out
    NodeId node;
    std::uint32_t parent;  // the number of the expanded label that this one extends
    LinkId link;           // the path's last link
    std::uint32_t zone;    // with a sieve: the last zone that the label can lead into

    Value key() const { return f[0]; }
};

// An expanded label at a node whose front is wanted.
template <class Value, std::size_t Width>
struct Solution {
    std::array<Value, Width> f;
    NodeId node;
    std::uint32_t number;  // of the label, from which its parents lead back to the source
};

// What is waiting for its key to come up.
template <class Value, std::size_t Width>
struct OpenList {
    kernels::RadixQueue<Label<Value, Width>> labels;
    // Solutions that were known before the search, greatest key first. Dominance checks leave the key out, so such a
    // solution may prune only from its own key on.
    std::vector<std::array<Value, Width>> known;

    Cost least_key() const { return labels.empty() ? kInfinite : labels.least_key(); }
};

}  // namespace paretopath::pareto
