add_library(paretopath_kernels STATIC dominance.cpp goal_front.cpp memory.cpp risk_sets.cpp scalar_dominance.cpp
  zone_sieve.cpp)
target_include_directories(paretopath_kernels PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>")
set_target_properties(paretopath_kernels PROPERTIES UNITY_BUILD OFF)
paretopath_position_independent(paretopath_kernels)
target_link_libraries(paretopath_kernels PRIVATE hwy::hwy PUBLIC Threads::Threads)
target_compile_options(paretopath_kernels PRIVATE $<$<CONFIG:Release>:-O3>)

# A block has a fixed 16 lanes, which suits NEON better than SVE. All targets are built even under -march=native,
# so that --isa can still choose.
set_source_files_properties(dominance.cpp risk_sets.cpp zone_sieve.cpp PROPERTIES COMPILE_DEFINITIONS
  "HWY_COMPILE_ALL_ATTAINABLE;HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_AVX3_DL)")
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  set_source_files_properties(scalar_dominance.cpp PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)
else()
  set_source_files_properties(scalar_dominance.cpp PROPERTIES COMPILE_OPTIONS "-fno-vectorize;-fno-slp-vectorize")
endif()
