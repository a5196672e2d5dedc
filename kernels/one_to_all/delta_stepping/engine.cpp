#include "kernels/one_to_all/delta_stepping/engine.h"

#include "kernels/one_to_all/delta_stepping/delta_stepping.h"

namespace paretopath::kernels::one_to_all {
namespace {

template <class Lane, std::size_t LaneCount, bool HasPaths = true>
std::unique_ptr<Engine> engine_of(const Setting& setting) {
    return std::make_unique<DeltaStepping<Form<Lane, LaneCount, HasPaths>>>(setting);
}

}  // namespace

// Each form is compiled apart, so there are few. With many dimensions the checks take the time, and not the bytes.
std::unique_ptr<Engine> make_engine(const Setting& setting) {
    const std::size_t dimensions = setting.graph->outline().dimensions;
    const unsigned bits = setting.plan.lane_bits;
    if (dimensions > 8) return engine_of<std::int64_t, kMaxFrontDimensions>(setting);
    if (dimensions > 4) return bits <= 32 ? engine_of<std::int32_t, 8>(setting) : engine_of<std::int64_t, 8>(setting);
    if (bits > 32) return engine_of<std::int64_t, 4>(setting);
    if (setting.plan.with_paths) return engine_of<std::int32_t, 4>(setting);
    return bits == 16 ? engine_of<std::int16_t, 4, false>(setting) : engine_of<std::int32_t, 4, false>(setting);
}

}  // namespace paretopath::kernels::one_to_all
