#include "paretopath/search/label_table/label_table.h"

#include <algorithm>
#include <array>
#include <utility>

namespace paretopath::inline search {
namespace {

constexpr std::size_t kPathsFetchedAtOnce = 32;

}  // namespace

LabelTable::LabelTable(Contents contents) : contents_(std::make_shared<const Contents>(std::move(contents))) {
    for (const LabelRun& run : contents_->runs) size_ += run.size();
}

std::size_t LabelTable::bytes() const {
    if (!contents_) return 0;
    std::size_t bytes = 0;
    for (const LabelRun& run : contents_->runs) bytes += run.bytes();
    if (!contents_->tree) return bytes;
    for (const auto& cursor : contents_->tree->cursors) bytes += cursor.arena.bytes();
    return bytes;
}

std::vector<std::uint32_t> LabelTable::labels_by_node() const {
    std::vector<std::uint32_t> counts;
    if (!contents_) return counts;
    for (const LabelRun& run : contents_->runs) {
        for (std::size_t row = 0; row < run.size(); ++row) {
            const std::uint64_t node = run.at(row, contents_->dimensions);
            if (node >= counts.size()) counts.resize(node + 1);
            ++counts[node];
        }
    }
    return counts;
}

void LabelTable::Cursor::Position::unpack() {
    for (std::size_t column = 0; column < row.size(); ++column) row[column] = run->at(number, column);
}

LabelTable::Cursor::Cursor(const LabelTable& table) : table_(&table), dimensions_(table.contents_->dimensions) {
    const std::size_t columns = dimensions_ + (table.contents_->tree ? 2 : 1);
    for (const LabelRun& run : table.contents_->runs) {
        unopened_.push_back({&run, 0, std::vector<std::uint64_t>(columns)});
        unopened_.back().unpack();
    }
    std::ranges::sort(unopened_, Position::is_later);
    open_next_run();
}

void LabelTable::Cursor::open_next_run() {
    open_.push_back(std::move(unopened_.back()));
    unopened_.pop_back();
    std::ranges::push_heap(open_, Position::is_later);
}

void LabelTable::Cursor::advance() {
    std::ranges::pop_heap(open_, Position::is_later);
    Position& read = open_.back();
    ++read.number;
    if (read.number == read.run->size()) {
        open_.pop_back();
    } else {
        read.unpack();
        std::ranges::push_heap(open_, Position::is_later);
    }
    if (open_.empty() || (!unopened_.empty() && Position::is_later(open_.front(), unopened_.back()))) open_next_run();
}

void LabelTable::Cursor::read_links(std::vector<LinkId>& links) const {
    const auto& tree = table_->contents_->tree;
    if (!tree) return links.clear();
    const Position& current = open_.front();
    if (current.number % kPathsFetchedAtOnce == 0) {
        std::array<std::uint32_t, kPathsFetchedAtOnce> labels{};
        const std::size_t count = std::min(labels.size(), current.run->size() - current.number);
        for (std::size_t i = 0; i < count; ++i)
            labels[i] = static_cast<std::uint32_t>(current.run->at(current.number + i, dimensions_ + 1));
        tree->links.fetch_paths({labels.data(), count});
    }
    tree->links.links_to(static_cast<std::uint32_t>(current.row.back()), links);
}

NodeId LabelTable::Cursor::source(std::span<const LinkId> links) const {
    if (!table_->source_of_) return kNone;
    return links.empty() ? node() : table_->source_of_(links.front());
}

}  // namespace paretopath::inline search
