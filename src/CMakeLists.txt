string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
string(STRIP "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}}" flags)
set(build_info "${CMAKE_CURRENT_BINARY_DIR}/build_info.cpp")
add_custom_target(paretopath_build_info
  COMMAND "${CMAKE_COMMAND}" "-DSOURCE=${PROJECT_SOURCE_DIR}" "-DOUTPUT=${build_info}" "-DVERSION=${PROJECT_VERSION}"
          "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}" "-DFLAGS=${flags}"
          -P "${PROJECT_SOURCE_DIR}/cmake/write_build_info.cmake"
  BYPRODUCTS "${build_info}" VERBATIM)

set(folders base tasks graph search model pareto io generate ranked disjoint constrained protect plan market solve api)
list(TRANSFORM folders PREPEND paretopath/)
paretopath_sources(sources ${folders})
add_library(paretopath STATIC ${sources} "${build_info}")
add_library(paretopath::paretopath ALIAS paretopath)
target_compile_features(paretopath PUBLIC cxx_std_20)
target_include_directories(paretopath PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>")
target_include_directories(paretopath SYSTEM PRIVATE "${XXHASH_INCLUDE_DIR}")
target_link_libraries(paretopath PRIVATE paretopath_kernels OpenMP::OpenMP_CXX TBB::tbb fmt::fmt ZLIB::ZLIB Iconv::Iconv
                      pugixml::pugixml SQLiteCpp utf8proc::utf8proc "$<BUILD_INTERFACE:nlohmann_json::nlohmann_json>")

paretopath_precompile(paretopath)
paretopath_position_independent(paretopath)

# For the programs and tests, which also use the headers that are not installed.
add_library(paretopath_internals INTERFACE)
target_link_libraries(paretopath_internals INTERFACE paretopath paretopath_kernels OpenMP::OpenMP_CXX TBB::tbb fmt::fmt
                      SQLiteCpp)

# The hot loops gain from unrolling and vectorising; the rest only compiles slower.
if(NOT CMAKE_BUILD_TYPE STREQUAL "Debug")
  paretopath_compile_with(OPTIONS $<$<CONFIG:Release>:-O3> FILES
    paretopath/pareto/baselines/bmt.cpp
    paretopath/pareto/baselines/pareto_bfs.cpp
    paretopath/pareto/zones/weighted_sum_bounds.cpp
    paretopath/pareto/forward/engine_32.cpp
    paretopath/pareto/forward/engine_64.cpp
    paretopath/pareto/bidirectional/meeting_search.cpp
    paretopath/pareto/bidirectional/corridor_search.cpp)
endif()

if(PARETOPATH_SWEEP)
  include(sweep_libraries.cmake)
endif()
