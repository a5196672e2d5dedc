// Sets of task numbers that are mostly contiguous, held as ranges.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <vector>

namespace paretopath::kernels {

// The numbers from `begin` up to, but without, `end`.
struct IndexRange {
    std::uint64_t begin = 0, end = 0;

    std::uint64_t size() const { return end - begin; }
    bool empty() const { return begin == end; }
    bool operator==(const IndexRange&) const = default;
};

template <class Archive>
void transfer(Archive& archive, IndexRange& r) {
    archive(r.begin, r.end);
}

// A set of numbers, held as disjoint ranges.
class RangeSet {
public:
    // Adds a range, and merges it with those that it overlaps or touches.
    void insert(IndexRange range) {
        auto after = ends_.upper_bound(range.begin);
        auto run = after == ends_.begin() ? after : std::prev(after);
        if (run == after || run->second < range.begin) run = ends_.emplace_hint(after, range.begin, range.end);
        run->second = std::max(run->second, range.end);
        for (; after != ends_.end() && after->first <= run->second; after = ends_.erase(after))
            run->second = std::max(run->second, after->second);
    }

    std::vector<IndexRange> ranges() const {
        std::vector<IndexRange> all;
        all.reserve(ends_.size());
        for (const auto& [begin, end] : ends_) all.push_back({begin, end});
        return all;
    }

    // Returns the numbers of `within` that are not in the set.
    std::vector<IndexRange> gaps(IndexRange within) const {
        std::vector<IndexRange> missing;
        std::uint64_t next = within.begin;
        for (const auto& [begin, end] : ends_) {
            if (next < std::min(begin, within.end)) missing.push_back({next, std::min(begin, within.end)});
            next = std::max(next, end);
        }
        if (next < within.end) missing.push_back({next, within.end});
        return missing;
    }

private:
    std::map<std::uint64_t, std::uint64_t> ends_;  // each range's end, by its beginning
};

// The numbers of some ranges as one sequence: list[i] is the i-th of them, from 0.
class RangeList {
public:
    explicit RangeList(std::vector<IndexRange> ranges) : ranges_(std::move(ranges)) {
        for (const IndexRange& range : ranges_) ends_.push_back(size() + range.size());
    }
    std::uint64_t size() const { return ends_.empty() ? 0 : ends_.back(); }
    std::uint64_t operator[](std::uint64_t position) const {
        const auto i = static_cast<std::size_t>(std::ranges::upper_bound(ends_, position) - ends_.begin());
        return ranges_[i].end - (ends_[i] - position);
    }

private:
    std::vector<IndexRange> ranges_;
    std::vector<std::uint64_t> ends_;
};

}  // namespace paretopath::kernels
