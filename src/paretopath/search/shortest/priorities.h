// Criteria in order of priority, packed into machine words so that paths are compared as integers.
//
// Problem    Compare cost vectors (c_1, ..., c_r) lexicographically, as cheaply as single costs.
// Method     Criterion i gets a field of b_i bits, wide enough for any difference that will be compared, and the first
//            criterion gets the highest field: weight = sum of c_i * 2^(b_(i+1) + ... + b_r). The fields that do not
//            fit one word of 63 bits go into the next, and words are compared in order.
// Invariant  Packing is linear, so a path's weight is the sum of its arcs' weights. Differences of weights keep their
//            order too, which the reduced costs of disjoint/flow.h need.
// Cost       One addition or comparison a word.
// Source     Dinitz, Dolev, Kumar, "Polynomial time k-shortest multi-criteria prioritized and all-criteria-disjoint
//            paths", section 2.1.
#pragma once

#include <array>
#include <compare>

#include "paretopath/graph/network.h"

namespace paretopath::inline search {

// A packed cost vector. Weights are added word by word, and compared lexicographically.
template <std::size_t Words>
struct Weight {
    std::array<std::int64_t, Words> words{};

    friend Weight operator+(Weight a, const Weight& b) {
        for (std::size_t i = 0; i < Words; ++i) a.words[i] += b.words[i];
        return a;
    }
    friend Weight operator-(Weight a, const Weight& b) {
        for (std::size_t i = 0; i < Words; ++i) a.words[i] -= b.words[i];
        return a;
    }
    friend auto operator<=>(const Weight& a, const Weight& b) {
        for (std::size_t i = 0; i + 1 < Words; ++i) {
            if (a.words[i] != b.words[i]) return a.words[i] <=> b.words[i];
        }
        return a.words[Words - 1] <=> b.words[Words - 1];
    }
    bool operator==(const Weight&) const = default;
};

// The layout of the criteria's bit fields in a Weight.
class Packing {
public:
    Packing() = default;
    // Lays out fields for criteria in which two values that are compared differ by at most spans[d].
    explicit Packing(const Costs& spans);
    // Lays out fields for the first `objectives` dimensions, whose values differ by at most the cost of `paths` simple
    // paths. Those dimensions must be sums, or one bottleneck. A bottleneck gets a count of hops below it, which
    // breaks ties in favour of short paths without any promise of the fewest hops.
    Packing(const Network& network, std::uint32_t objectives, Cost paths);

    std::size_t words() const { return fields_.back().word + 1; }

    // The weight of one arc with these costs.
    template <std::size_t Words>
    Weight<Words> pack(const Cost* costs) const {
        Weight<Words> weight;
        weight.words[0] = widest_ ? 1 : 0;
        for (const BitField& field : fields_) {
            weight.words[Words == 1 ? 0 : field.word] += static_cast<std::int64_t>(*costs << field.shift);
            ++costs;
        }
        return weight;
    }

    // The weight of path a followed by path b. That is a + b, except that a bottleneck's field takes the greater
    // value.
    template <std::size_t Words>
    Weight<Words> join(const Weight<Words>& a, const Weight<Words>& b) const {
        Weight<Words> both = a + b;
        if (widest_) both.words[0] -= std::min(a.words[0], b.words[0]) >> kHopBits << kHopBits;
        return both;
    }

private:
    static constexpr unsigned kHopBits = 31;

    struct BitField {
        unsigned word, shift;
    };

    std::vector<BitField> fields_;
    bool widest_ = false;  // the one criterion is a bottleneck
};

// An upper bound on any simple path's cost in a dimension that is a sum: the total of each node's dearest arc.
Cost simple_path_bound(const Network& network, std::uint32_t dimension);

// Constructs a Made<Words> from the packing and the arguments, with the fewest of 1, 3 or kMaxCriteria words that fit.
template <class Base, template <std::size_t> class Made, class... Arguments>
std::unique_ptr<Base> make_for(const Packing& packing, const Arguments&... arguments) {
    if (packing.words() == 1) return std::make_unique<Made<1>>(packing, arguments...);
    if (packing.words() <= 3) return std::make_unique<Made<3>>(packing, arguments...);
    return std::make_unique<Made<kMaxCriteria>>(packing, arguments...);
}

}  // namespace paretopath::inline search
