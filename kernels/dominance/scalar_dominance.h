// The scans of dominance.h, one label at a time. They serve CPUs without a supported vector unit, and as a yardstick.
#pragma once

#include "kernels/dominance/dominance.h"

namespace paretopath::kernels {

Isa scalar_isa();

}  // namespace paretopath::kernels
