// The one table of the instruction sets that the SIMD kernels are compiled for. Only the kernels' sources include it.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace paretopath::kernels {

template <class Function>
struct Target {
    std::string_view name;  // as --isa takes it
    std::int64_t bit;       // Highway's
    Function* functions;    // null if this build does not have the instruction set
};

}  // namespace paretopath::kernels

// Lists the versions of a function that Highway has compiled, fastest first. It needs <hwy/highway.h>.
// clang-format off
#define PARETOPATH_TARGETS_OF(function)                                 \
    std::array<Target<decltype(HWY_STATIC_DISPATCH(function))>, 5> {    \
        {                                                               \
            {"avx512", HWY_AVX3, HWY_CHOOSE_AVX3(function)},            \
            {"avx2", HWY_AVX2, HWY_CHOOSE_AVX2(function)},              \
            {"sse4", HWY_SSE4, HWY_CHOOSE_SSE4(function)},              \
            {"ssse3", HWY_SSSE3, HWY_CHOOSE_SSSE3(function)},           \
            {"neon", HWY_NEON, HWY_CHOOSE_NEON(function)},              \
        }                                                               \
    }
// clang-format on
