// Makes a LabelTable of the labels that a one-to-all search settles. Each owner sorts and packs its labels bucket by
// bucket, while they are in its cache.
#pragma once

#include <span>
#include <vector>

#include "kernels/one_to_all/label_sink.h"
#include "paretopath/search/label_table/label_table.h"

namespace paretopath::pareto {

class TableSink final : public kernels::one_to_all::LabelSink {
public:
    // Keeps the labels at the `wanted` nodes, or all if there are none. With links, the search must be given tree().
    TableSink(const kernels::one_to_all::Partition& partition, std::size_t dimensions, bool with_links,
              std::span<const NodeId> wanted);

    void begin(std::size_t owner) override;
    void take(std::size_t owner, const kernels::one_to_all::SettledLabels& labels) override;
    void end_bucket(std::size_t owner) override;
    std::size_t bytes(std::size_t owner) const override;

    kernels::one_to_all::PathTree* tree() const { return contents_.tree.get(); }
    // Returns all labels that were taken, even if the search has thrown. The sink cannot be used again.
    LabelTable finish();

private:
    struct alignas(64) OfOwner {
        LabelColumns unpacked;
        std::size_t rows = 0;  // in use; the columns may be longer
        LabelRun::Workspace workspace;
        std::vector<LabelRun> runs;
        std::size_t bytes_of_runs = 0;

        void pack();
    };

    kernels::one_to_all::Partition partition_;
    std::vector<bool> is_wanted_;  // by node; empty if all are
    std::vector<OfOwner> owners_;
    LabelTable::Contents contents_;
};

}  // namespace paretopath::pareto
