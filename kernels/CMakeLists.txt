paretopath_sources(sources ../kernels)
add_library(paretopath_kernels STATIC ${sources})
target_include_directories(paretopath_kernels PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>")
set_target_properties(paretopath_kernels PROPERTIES UNITY_BUILD OFF)
paretopath_position_independent(paretopath_kernels)
target_link_libraries(paretopath_kernels PRIVATE hwy::hwy PUBLIC Threads::Threads)
target_compile_options(paretopath_kernels PRIVATE $<$<CONFIG:Release>:-O3>)

# A block has a fixed 16 lanes, which suits NEON better than SVE. All targets are built even under -march=native,
# so that --isa can still choose.
target_compile_definitions(paretopath_kernels PRIVATE HWY_COMPILE_ALL_ATTAINABLE
  "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_AVX3_DL)")

# The scalar kernels are the yardstick for the SIMD ones, so the compiler must not vectorise them.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  paretopath_compile_with(OPTIONS -fno-tree-vectorize FILES dominance/scalar_dominance.cpp)
else()
  paretopath_compile_with(OPTIONS -fno-vectorize -fno-slp-vectorize FILES dominance/scalar_dominance.cpp)
endif()
