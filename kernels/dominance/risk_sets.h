// Sets of risks as bit sets of any width, and the two scans that path pairs need.
//
// Sets are stored in blocks of 16, word by word, so that one vector operation tests many sets. The unused lanes of
// the last block repeat its first set, which changes the answer of neither scan.
#pragma once

#include <vector>

#include "kernels/dominance/dominance.h"

namespace paretopath::kernels {

using RiskWord = std::uint32_t;
inline constexpr std::size_t kRisksPerWord = 32;

struct RiskScan {
    // Whether a stored set is a subset of the query.
    bool (*any_subset)(const RiskWord* blocks, std::size_t count, std::size_t words, const RiskWord* query);
    // Returns the index of the first set that has fewer than `limit` members in common with the query, or count * 16 if
    // there is none.
    std::size_t (*first_sharing_fewer)(const RiskWord* blocks, std::size_t count, std::size_t words,
                                       const RiskWord* query, std::uint32_t limit);
};

RiskScan risk_scan(const Isa& isa);

// A list of sets, all of `words` words.
class RiskSets {
public:
    void clear() {
        lanes_.clear();
        size_ = 0;
    }
    std::size_t size() const { return size_; }

    void push_back(const RiskWord* set, std::size_t words) {
        if (size_ % kBlockLabels == 0) {
            for (std::size_t w = 0; w < words; ++w) lanes_.insert(lanes_.end(), kBlockLabels, set[w]);
        }
        for (std::size_t w = 0; w < words; ++w) lanes_[lane_index(size_, w, words)] = set[w];
        ++size_;
    }

    bool any_subset(const RiskScan& scan, const RiskWord* query, std::size_t words) const {
        return size_ != 0 && scan.any_subset(lanes_.data(), blocks_for(size_), words, query);
    }
    // Returns the index of the first such set, or at least size() if there is none.
    std::size_t first_sharing_fewer(const RiskScan& scan, const RiskWord* query, std::size_t words,
                                    std::uint32_t limit) const {
        return scan.first_sharing_fewer(lanes_.data(), blocks_for(size_), words, query, limit);
    }

private:
    std::vector<RiskWord> lanes_;
    std::size_t size_ = 0;
};

}  // namespace paretopath::kernels
