#include "paretopath/pareto/whole_graph/table_sink.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace paretopath::pareto {
namespace {

// Small buckets share a run, which has a cost of its own. Large ones are cut, so that sorting stays in the cache.
constexpr std::size_t kFewestRowsOfARun = 2048, kMostRowsOfARun = 16384;

}  // namespace

TableSink::TableSink(const kernels::one_to_all::Partition& partition, std::size_t dimensions, bool with_links,
                     std::span<const NodeId> wanted)
    : partition_(partition),
      is_wanted_(wanted.empty() ? 0 : partition.nodes()),
      owners_(partition.owners()),
      contents_{.dimensions = dimensions} {
    for (const NodeId node : wanted) is_wanted_[node] = true;
    if (with_links) contents_.tree = std::make_unique<kernels::one_to_all::PathTree>();
    for (OfOwner& own : owners_) own.unpacked.resize(dimensions + (with_links ? 2 : 1));
}

void TableSink::begin(std::size_t owner) {
    OfOwner& own = owners_[owner];
    own.runs.clear();
    own.rows = own.bytes_of_runs = 0;
}

void TableSink::take(std::size_t owner, const kernels::one_to_all::SettledLabels& labels) {
    OfOwner& own = owners_[owner];
    const std::size_t dimensions = contents_.dimensions;
    const std::size_t room = std::min(own.rows + labels.places.size(), kMostRowsOfARun);
    for (std::vector<std::uint64_t>& column : own.unpacked) column.resize(std::max(column.size(), room));
    for (std::size_t i = 0; i < labels.places.size(); ++i) {
        const NodeId node = partition_.node_at(owner, labels.places[i]);
        if (!is_wanted_.empty() && !is_wanted_[node]) continue;
        if (own.rows == kMostRowsOfARun) own.pack();
        const std::size_t row = own.rows;
        for (std::size_t d = 0; d < dimensions; ++d) own.unpacked[d][row] = labels.costs[i * dimensions + d];
        own.unpacked[dimensions][row] = node;
        if (contents_.tree) own.unpacked.back()[row] = labels.numbers[i];
        own.rows = row + 1;
    }
}

void TableSink::end_bucket(std::size_t owner) {
    if (owners_[owner].rows >= kFewestRowsOfARun) owners_[owner].pack();
}

std::size_t TableSink::bytes(std::size_t owner) const {
    const OfOwner& own = owners_[owner];
    const std::size_t lists = own.unpacked.size() + 2;  // with the two of the workspace
    return own.bytes_of_runs + lists * own.unpacked[0].size() * sizeof(std::uint64_t);
}

void TableSink::OfOwner::pack() {
    runs.emplace_back(unpacked, rows, workspace);
    bytes_of_runs += runs.back().bytes();
    rows = 0;
}

LabelTable TableSink::finish() {
    for (OfOwner& own : owners_) {
        if (own.rows > 0) own.pack();
        std::ranges::move(own.runs, std::back_inserter(contents_.runs));
    }
    return LabelTable(std::move(contents_));
}

}  // namespace paretopath::pareto
