// A sink that keeps every label in as few bytes as its costs need, for the validator.
#pragma once

#include <functional>
#include <vector>

#include "kernels/one_to_all/label_sink.h"
#include "kernels/support/memory.h"

namespace paretopath::kernels::one_to_all {

class KeptLabels final : public LabelSink {
public:
    KeptLabels(std::size_t local_owners, std::size_t dimensions) : owners_(local_owners), dimensions_(dimensions) {}

    void begin(std::size_t local_owner) override;
    void take(std::size_t local_owner, const SettledLabels& labels) override;
    std::size_t bytes(std::size_t local_owner) const override { return owners_[local_owner].arena.bytes(); }

    // Gives an owner's labels to `visit` in the batches in which they came, without their numbers.
    void replay(std::size_t local_owner, const std::function<void(const SettledLabels&)>& visit) const;

private:
    struct Batch {
        const Place* places;
        const void* costs;
        std::uint32_t size, cost_bytes;
    };
    struct alignas(64) OfOwner {
        Arena arena;
        std::vector<Batch> batches;
    };

    std::vector<OfOwner> owners_;
    std::size_t dimensions_;
};

}  // namespace paretopath::kernels::one_to_all
