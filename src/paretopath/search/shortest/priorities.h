// Criteria in order of priority, packed into words so that a comparison of paths is one of integers.
//
// Each criterion gets a field wide enough for any value that will be compared, the first the highest. What does not
// fit one word goes on in the next, and words are compared in order. Packing is linear, so differences keep their
// order too.
// Source  Dinitz, Dolev, Kumar, "Polynomial time k-shortest multi-criteria prioritized and all-criteria-disjoint
//         paths", section 2.1.
#pragma once

#include <array>
#include <compare>

#include "paretopath/graph/network.h"

namespace paretopath::inline search {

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

class Packing {
public:
    Packing() = default;
    // Two values of criterion d that are compared differ by at most spans[d].
    explicit Packing(const Costs& spans);
    // For the first `objectives` dimensions, where values differ by at most the cost of `paths` simple paths.
    // They must be sums; or there is one, a bottleneck, and ties go to fewer hops where that comes for free.
    Packing(const Network& network, std::uint32_t objectives, Cost paths);

    std::size_t words() const { return fields_.back().word + 1; }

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

    // The weight of one path after another.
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
    bool widest_ = false;
};

// No simple path costs more in this dimension, which is a sum.
Cost simple_path_bound(const Network& network, std::uint32_t dimension);

// A new Made<Words> for the fewest words that the packing fits.
template <class Base, template <std::size_t> class Made, class... Arguments>
std::unique_ptr<Base> make_for(const Packing& packing, const Arguments&... arguments) {
    if (packing.words() == 1) return std::make_unique<Made<1>>(packing, arguments...);
    if (packing.words() <= 3) return std::make_unique<Made<3>>(packing, arguments...);
    return std::make_unique<Made<kMaxCriteria>>(packing, arguments...);
}

}  // namespace paretopath::inline search
