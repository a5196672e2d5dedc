find_package(GTest REQUIRED)
include(GoogleTest)

# Tests are slow to optimise and spend their time in the library.
function(paretopath_add_tests target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;LIBRARIES")
  paretopath_sources(sources ${arg_FOLDERS})
  add_executable(${target} ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  target_link_libraries(${target} PRIVATE ${arg_LIBRARIES} GTest::gmock GTest::gtest_main)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O0>)
  target_compile_definitions(${target} PRIVATE "PARETOPATH_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"")
  gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 300)
endfunction()

paretopath_add_tests(kernel_tests FOLDERS kernels LIBRARIES paretopath_kernels)
if(PARETOPATH_KERNELS_ONLY)
  return()
endif()

paretopath_add_tests(thread_tests FOLDERS threads LIBRARIES paretopath_internals)
if(PARETOPATH_SEARCH_ONLY)
  return()
endif()

paretopath_add_tests(library_tests LIBRARIES paretopath_internals FOLDERS
  support
  base
  search
  pareto
  ranked
  disjoint
  constrained
  protect
  plan
  market
  solve
  api
)
paretopath_precompile(library_tests <set> <gmock/gmock.h>)

if(PARETOPATH_SWEEP)
  paretopath_add_tests(sweep_tests FOLDERS support cluster sweep LIBRARIES paretopath_sweep paretopath_mpi)
endif()
