// Sets of query numbers that are mostly contiguous.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <vector>

namespace paretopath::cluster {

struct Range {
    std::uint64_t begin = 0, end = 0;

    std::uint64_t size() const { return end - begin; }
    bool empty() const { return begin == end; }
    bool operator==(const Range&) const = default;
};

template <class Archive>
void transfer(Archive& archive, Range& r) {
    archive(r.begin, r.end);
}

class RangeSet {
public:
    void insert(Range range) {
        auto after = ends_.upper_bound(range.begin);
        auto run = after == ends_.begin() ? after : std::prev(after);
        if (run == after || run->second < range.begin) run = ends_.emplace_hint(after, range.begin, range.end);
        run->second = std::max(run->second, range.end);
        for (; after != ends_.end() && after->first <= run->second; after = ends_.erase(after))
            run->second = std::max(run->second, after->second);
    }

    std::vector<Range> ranges() const {
        std::vector<Range> all;
        all.reserve(ends_.size());
        for (const auto& [begin, end] : ends_) all.push_back({begin, end});
        return all;
    }

    // The numbers of a range that are not in the set.
    std::vector<Range> gaps(Range within) const {
        std::vector<Range> missing;
        std::uint64_t next = within.begin;
        for (const auto& [begin, end] : ends_) {
            if (next < std::min(begin, within.end)) missing.push_back({next, std::min(begin, within.end)});
            next = std::max(next, end);
        }
        if (next < within.end) missing.push_back({next, within.end});
        return missing;
    }

private:
    std::map<std::uint64_t, std::uint64_t> ends_;  // by beginning
};

// The numbers in some ranges, counted from 0.
class RangeList {
public:
    explicit RangeList(std::vector<Range> ranges) : ranges_(std::move(ranges)) {
        for (const Range& range : ranges_) ends_.push_back(size() + range.size());
    }
    std::uint64_t size() const { return ends_.empty() ? 0 : ends_.back(); }
    std::uint64_t operator[](std::uint64_t position) const {
        const auto i = static_cast<std::size_t>(std::ranges::upper_bound(ends_, position) - ends_.begin());
        return ranges_[i].end - (ends_[i] - position);
    }

private:
    std::vector<Range> ranges_;
    std::vector<std::uint64_t> ends_;
};

}  // namespace paretopath::cluster
