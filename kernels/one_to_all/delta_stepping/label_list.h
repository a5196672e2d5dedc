// The labels that an owner is working on, and their sorting by node.
#pragma once

#include <algorithm>
#include <bit>
#include <numeric>
#include <vector>

#include "kernels/one_to_all/parcel.h"

namespace paretopath::kernels::one_to_all {

template <class Label>
class LabelList {
public:
    std::span<Label> labels() const {
        return {reinterpret_cast<Label*>(labels_.data()), labels_.size() / sizeof(Label)};
    }
    std::size_t size() const { return labels().size(); }
    std::size_t bytes() const { return labels_.capacity() + spare_.capacity() + indexes_.capacity(); }

    void push(const Label& label) { labels_.push(label); }
    // Adds so many labels, which the caller must fill, and returns the first.
    Label* extend(std::size_t count) { return reinterpret_cast<Label*>(labels_.extend(count * sizeof(Label))); }
    void truncate(std::size_t count) { labels_.truncate(count * sizeof(Label)); }
    void truncate_at(const Label* end) { truncate(static_cast<std::size_t>(end - labels().data())); }

    // Moves the labels from `first` on that pass a test to another list, and fills their places from the end.
    template <class Test>
    void move_if(std::size_t first, const Test& test, LabelList& other) {
        const std::span<Label> all = labels();
        const std::span<const std::size_t> chosen = indexes_where(first, [&](std::size_t i) { return test(all[i]); });
        std::size_t end = all.size();
        for (auto i = chosen.rbegin(); i != chosen.rend(); ++i) {
            other.push(all[*i]);
            --end;
            all[*i] = all[end];
        }
        truncate(end);
    }

    // Sorts by node, of which there are so many, and a node's labels lexicographically. No label then dominates an
    // earlier one at its node.
    void sort(std::size_t nodes) {
        if (std::ssize(labels()) <= kFewLabels) return sort_whole(labels().begin(), labels().end());
        sort_by_node(static_cast<unsigned>(std::bit_width(nodes)));
        // Only labels that share a node can still be out of order.
        const std::span<Label> all = labels();
        auto sorted_end = all.begin();
        for (const std::size_t i : indexes_where(1, [&](std::size_t j) { return all[j].node == all[j - 1].node; })) {
            const auto label = all.begin() + static_cast<std::ptrdiff_t>(i);
            if (label >= sorted_end && comes_before(*label, label[-1])) sorted_end = put_in_order(all, label);
        }
    }

private:
    static constexpr std::ptrdiff_t kFewLabels = 16;
    static constexpr unsigned kMostDigitBits = 11;  // so that the places being written to stay in the cache

    using Iterator = typename std::span<Label>::iterator;

    // It has no branches, since a CPU could not guess them.
    static bool comes_before(const Label& a, const Label& b) {
        bool is_less = false;
        for (std::size_t lane = a.values.size(); lane > 0; --lane)
            is_less = a.values[lane - 1] - b.values[lane - 1] < static_cast<int>(is_less);
        return std::int64_t{a.node} - std::int64_t{b.node} < static_cast<int>(is_less);
    }

    static void sort_whole(Iterator first, Iterator end) {
        std::sort(first, end, [](const Label& a, const Label& b) { return comes_before(a, b); });
    }

    // Lists the indexes from `first` on that pass a test, with no branch on its outcome.
    template <class Test>
    std::span<const std::size_t> indexes_where(std::size_t first, const Test& test) {
        const std::size_t end = size();
        indexes_.clear();
        auto* const indexes = reinterpret_cast<std::size_t*>(indexes_.extend(end * sizeof(std::size_t)));
        std::size_t count = 0;
        for (std::size_t i = first; i < end; ++i) {
            indexes[count] = i;
            count += static_cast<std::size_t>(test(i));
        }
        return {indexes, count};
    }

    // Moves a label back to its place among the sorted ones before it, and returns the end of those that are sorted
    // then. If its node has many labels, it sorts them all at once instead.
    static Iterator put_in_order(std::span<Label> all, Iterator late) {
        const Label label = *late;
        const auto is_elsewhere = [&](const Label& other) { return other.node != label.node; };
        if (late - all.begin() >= kFewLabels && !is_elsewhere(late[-kFewLabels])) {
            const auto first = std::find_if(std::make_reverse_iterator(late), all.rend(), is_elsewhere).base();
            const auto end = std::find_if(late, all.end(), is_elsewhere);
            sort_whole(first, end);
            return end;
        }
        auto hole = late;
        do {
            *hole = hole[-1];
            --hole;
        } while (hole != all.begin() && comes_before(label, hole[-1]));
        *hole = label;
        return late + 1;
    }

    // A radix sort from the lowest digit, with no more counters than labels.
    void sort_by_node(unsigned bits) {
        const unsigned most = std::min(static_cast<unsigned>(std::bit_width(size())), kMostDigitBits);
        const unsigned passes = (bits + most - 1) / most;
        const unsigned digit_bits = (bits + passes - 1) / passes;
        const std::uint32_t mask = (1U << digit_bits) - 1;
        for (unsigned shift = 0; shift < bits; shift += digit_bits) {
            starts_.assign(std::size_t{mask} + 1, 0);
            std::size_t* const starts = starts_.data();
            for (const Label& label : labels()) ++starts[label.node >> shift & mask];
            std::exclusive_scan(starts_.begin(), starts_.end(), starts_.begin(), std::size_t{0});
            spare_.clear();
            auto* const sorted = reinterpret_cast<Label*>(spare_.extend(labels_.size()));
            for (const Label& label : labels()) {
                const std::size_t at = starts[label.node >> shift & mask]++;
                sorted[at] = label;
            }
            std::swap(labels_, spare_);
        }
    }

    Parcel labels_, spare_, indexes_;
    std::vector<std::size_t> starts_;
};

}  // namespace paretopath::kernels::one_to_all
