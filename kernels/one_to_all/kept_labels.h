// A sink that keeps every label in as few bytes as its costs need, for the validator.
#pragma once

#include <functional>
#include <vector>

#include "kernels/one_to_all/label_sink.h"
#include "kernels/support/memory.h"

namespace paretopath::kernels::one_to_all {

// The fewest bytes, of 2, 4 and 8, that hold a cost.
inline std::uint32_t bytes_for(Cost cost) {
    if (cost >> 16 == 0) return 2;
    return cost >> 32 == 0 ? 4 : 8;
}

// Calls `visit` with a zero of the unsigned type that has so many bytes.
template <class Visit>
void with_unsigned_of(std::uint32_t bytes, const Visit& visit) {
    if (bytes == 2) return visit(std::uint16_t{0});
    return bytes == 4 ? visit(std::uint32_t{0}) : visit(std::uint64_t{0});
}

class KeptLabels final : public LabelSink {
public:
    KeptLabels(std::size_t local_owners, std::size_t dimensions) : owners_(local_owners), dimensions_(dimensions) {}

    void begin(std::size_t local_owner) override;
    void take(std::size_t local_owner, const SettledLabels& labels) override;
    std::size_t bytes(std::size_t local_owner) const override { return owners_[local_owner].arena.bytes(); }

    // The bytes that the greatest of an owner's costs needs.
    std::uint32_t cost_bytes(std::size_t local_owner) const { return owners_[local_owner].cost_bytes; }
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
        std::uint32_t cost_bytes = bytes_for(0);
    };

    std::vector<OfOwner> owners_;
    std::size_t dimensions_;
};

}  // namespace paretopath::kernels::one_to_all
