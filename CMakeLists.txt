cmake_minimum_required(VERSION 3.22)
project(paretopath VERSION 1.1.0 LANGUAGES C CXX DESCRIPTION "Exact multi-criteria path finding in networks")

# As a subproject, only the library and `paretopath` are built.
option(PARETOPATH_SWEEP "Build paretopath-sweep, which needs MPI, HDF5, hwloc and toml++" ${PROJECT_IS_TOP_LEVEL})
option(PARETOPATH_SIMULATE "With the sweep, build paretopath-simulate if SimGrid is found" ON)
option(PARETOPATH_BENCH "Build paretopath-bench, which needs Google Benchmark and Boost.Graph" ${PROJECT_IS_TOP_LEVEL})
option(PARETOPATH_TESTS "Build the tests, which need GoogleTest" ${PROJECT_IS_TOP_LEVEL})
option(PARETOPATH_FUZZ "Build the libFuzzer harnesses, which need Clang" OFF)
option(PARETOPATH_KERNELS_ONLY "Build only kernels/ and its tests" OFF)
option(PARETOPATH_PLAIN_THREADS "For ThreadSanitizer: stand-ins for oneTBB, no programs, and only the tests of threads" OFF)
set(PARETOPATH_REUSE "" CACHE PATH "For the Python package: a build folder of these sources that has the library")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)  # newer CMake would give up unity builds for it
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
# Without contraction, floating-point results, and so generated graphs, are the same on every platform.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers -ffp-contract=off)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  add_compile_options(-Wno-restrict)  # GCC 12 misreads std::string concatenation (bug 105329)
endif()

set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

include(GNUInstallDirs)
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/quick_builds.cmake)
endif()
include(cmake/sources.cmake)
include(cmake/dependencies.cmake)

if(SKBUILD AND PROJECT_IS_TOP_LEVEL)  # pip is building the Python package
  add_subdirectory(python)
  return()
endif()

if(PARETOPATH_PLAIN_THREADS)
  include_directories(BEFORE tests/support/plain_threads)
endif()

add_subdirectory(kernels)
if(NOT PARETOPATH_KERNELS_ONLY)
  add_subdirectory(src)
endif()
if(NOT PARETOPATH_KERNELS_ONLY AND NOT PARETOPATH_PLAIN_THREADS)
  add_subdirectory(drivers)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/install.cmake)
  endif()
endif()

if(PARETOPATH_FUZZ)
  add_subdirectory(tests/fuzz)
endif()

if(PARETOPATH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
