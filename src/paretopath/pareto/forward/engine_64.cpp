#include "paretopath/pareto/forward/typed_engine.h"

namespace paretopath::pareto {

std::unique_ptr<Engine> make_64_bit_engine(std::uint32_t dimensions) {
    return make_engine<std::uint64_t, 2, 3, 8, kMaxDimensions>(dimensions);
}

}  // namespace paretopath::pareto
