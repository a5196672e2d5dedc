#include "kernels/one_to_all/kept_labels.h"

#include <numeric>

namespace paretopath::kernels::one_to_all {
namespace {

template <class Stored, class Value>
const Stored* copy_to(Arena& arena, std::span<const Value> values) {
    auto* const copy = static_cast<Stored*>(arena.allocate(values.size() * sizeof(Stored)));
    std::ranges::transform(values, copy, [](Value value) { return static_cast<Stored>(value); });
    return copy;
}

}  // namespace

void KeptLabels::begin(std::size_t local_owner) { owners_[local_owner] = {}; }

void KeptLabels::take(std::size_t local_owner, const SettledLabels& labels) {
    OfOwner& kept = owners_[local_owner];
    const Cost all_bits = std::reduce(labels.costs.begin(), labels.costs.end(), Cost{0}, std::bit_or{});
    Batch batch{.places = copy_to<Place>(kept.arena, labels.places),
                .size = static_cast<std::uint32_t>(labels.places.size()),
                .cost_bytes = bytes_for(all_bits)};
    with_unsigned_of(batch.cost_bytes,
                     [&]<class Stored>(Stored) { batch.costs = copy_to<Stored>(kept.arena, labels.costs); });
    kept.batches.push_back(batch);
    kept.cost_bytes = std::max(kept.cost_bytes, batch.cost_bytes);
}

void KeptLabels::replay(std::size_t local_owner, const std::function<void(const SettledLabels&)>& visit) const {
    std::vector<Cost> costs;
    for (const Batch& batch : owners_[local_owner].batches) {
        with_unsigned_of(batch.cost_bytes, [&]<class Stored>(Stored) {
            const auto* const stored = static_cast<const Stored*>(batch.costs);
            costs.assign(stored, stored + batch.size * dimensions_);
        });
        visit({.places = {batch.places, batch.size}, .costs = costs});
    }
}

}  // namespace paretopath::kernels::one_to_all
