// The scans of dominance.h, one label at a time. For CPUs without a supported vector unit, and to measure against.
#pragma once

#include "kernels/dominance/dominance.h"

namespace paretopath::kernels {

Isa scalar_isa();

}  // namespace paretopath::kernels
