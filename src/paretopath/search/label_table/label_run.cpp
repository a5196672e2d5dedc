#include "paretopath/search/label_table/label_run.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <utility>

namespace paretopath::inline search {
namespace {

// While a run is sorted, a word stands for each row. Its upper bits are the first bits of the packed row, its prefix,
// and its lower bits are the row's number.
constexpr unsigned kDigitBits = 11, kDigitsOfAPrefix = 3;
constexpr unsigned kPrefixBits = kDigitsOfAPrefix * kDigitBits, kRowBits = 64 - kPrefixBits;
constexpr std::size_t kDigitValues = std::size_t{1} << kDigitBits;
constexpr std::size_t kFewestRowsForRadixSort = 256;

std::size_t row_in(std::uint64_t word) { return word & ((std::uint64_t{1} << kRowBits) - 1); }

// A radix sort, from the last digit of the prefix to the first.
void sort_by_prefix(std::vector<std::uint64_t>& words, std::vector<std::uint64_t>& spare) {
    if (words.size() < kFewestRowsForRadixSort) return std::sort(words.begin(), words.end());
    const auto digit_of = [](std::uint64_t word, unsigned digit) {
        return (word >> (kRowBits + digit * kDigitBits)) % kDigitValues;
    };
    std::array<std::array<std::uint32_t, kDigitValues>, kDigitsOfAPrefix> counts{};
    for (const std::uint64_t word : words) {
        for (unsigned digit = 0; digit < kDigitsOfAPrefix; ++digit) ++counts[digit][digit_of(word, digit)];
    }
    spare.resize(words.size());
    for (unsigned digit = 0; digit < kDigitsOfAPrefix; ++digit) {
        std::array<std::uint32_t, kDigitValues> next;  // NOLINT(*-member-init): the scan fills it
        std::exclusive_scan(counts[digit].begin(), counts[digit].end(), next.begin(), 0U);
        for (const std::uint64_t word : words) {
            std::uint32_t& place = next[digit_of(word, digit)];
            spare[place] = word;
            ++place;
        }
        std::swap(words, spare);
    }
}

// Sorts each stretch of equal prefixes by the whole rows. Such stretches are few and short.
void sort_equal_prefixes(std::span<std::uint64_t> words, const LabelColumns& labels) {
    const auto is_before = [&](std::uint64_t a, std::uint64_t b) {
        for (const std::vector<std::uint64_t>& values : labels) {
            if (values[row_in(a)] != values[row_in(b)]) return values[row_in(a)] < values[row_in(b)];
        }
        return false;
    };
    const auto is_tied = [](std::uint64_t a, std::uint64_t b) { return a >> kRowBits == b >> kRowBits; };
    auto first = std::adjacent_find(words.begin(), words.end(), is_tied);
    while (first != words.end()) {
        const auto last =
            std::find_if_not(first, words.end(), [&](std::uint64_t word) { return is_tied(*first, word); });
        std::sort(first, last, is_before);
        first = std::adjacent_find(last, words.end(), is_tied);
    }
}

}  // namespace

LabelRun::LabelRun(const LabelColumns& labels, std::size_t rows, Workspace& workspace) : size_(rows) {
    std::size_t words = 0;
    columns_.reserve(labels.size());
    for (const std::vector<std::uint64_t>& values : labels) {
        std::uint64_t least = values[0];
        std::uint64_t most = values[0];
        for (const std::uint64_t value : std::span(values).first(rows)) {
            least = std::min(least, value);
            most = std::max(most, value);
        }
        const auto bits = static_cast<unsigned>(std::bit_width(most - least));
        columns_.push_back({least, bits, words});
        words += rows * bits / 64 + 1;
    }
    words_.resize(words + 1);  // at() reads two words at a time
    sort(labels, workspace);
    for (std::size_t c = 0; c < columns_.size(); ++c) pack(columns_[c], labels[c], workspace.order);
}

// Leaves a word for each row in `workspace.order`, best first.
void LabelRun::sort(const LabelColumns& labels, Workspace& workspace) const {
    std::vector<std::uint64_t>& words = workspace.order;
    words.resize(size_);
    std::iota(words.begin(), words.end(), 0);
    unsigned free_bits = kPrefixBits;
    for (std::size_t c = 0; c < columns_.size() && free_bits > 0; ++c) {
        const Column column = columns_[c];
        if (column.bits == 0) continue;
        const unsigned taken = std::min(free_bits, column.bits);
        free_bits -= taken;
        const std::uint64_t* const values = labels[c].data();
        for (std::size_t row = 0; row < words.size(); ++row)
            words[row] |= (values[row] - column.least) >> (column.bits - taken) << (kRowBits + free_bits);
    }
    sort_by_prefix(words, workspace.spare);
    sort_equal_prefixes(words, labels);
}

void LabelRun::pack(const Column& column, std::span<const std::uint64_t> values, std::span<const std::uint64_t> order) {
    const std::uint64_t least = column.least;
    const unsigned bits = column.bits;
    if (bits == 0) return;
    std::uint64_t* out = &words_[column.first_word];
    std::uint64_t unwritten = 0;
    unsigned filled = 0;
    for (const std::uint64_t word : order) {
        const std::uint64_t excess = values[row_in(word)] - least;
        unwritten |= excess << filled;
        filled += bits;
        if (filled < 64) continue;
        *out = unwritten;
        ++out;
        filled -= 64;
        unwritten = excess >> (bits - filled);
    }
    *out = unwritten;
}

}  // namespace paretopath::inline search
