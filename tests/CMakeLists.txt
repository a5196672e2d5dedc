find_package(GTest REQUIRED)
include(GoogleTest)

# Tests are slow to optimise and spend their time in the library.
add_compile_options($<$<CONFIG:Release>:-O0>)
add_compile_definitions("PARETOPATH_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"")

function(paretopath_add_tests target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;EXCEPT;LIBRARIES")
  paretopath_sources(sources ${arg_FOLDERS})
  if(arg_EXCEPT)
    paretopath_sources(excepted ${arg_EXCEPT})
    list(REMOVE_ITEM sources ${excepted})
  endif()
  add_executable(${target} ${sources})
  # A folder has too few tests to repay a translation unit of its own.
  set_target_properties(${target} PROPERTIES UNITY_BUILD_BATCH_SIZE 10 RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  target_link_libraries(${target} PRIVATE ${arg_LIBRARIES} GTest::gmock GTest::gtest_main)
  if(test_support IN_LIST arg_LIBRARIES)
    target_precompile_headers(${target} REUSE_FROM test_support)
  endif()
  gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 300)
endfunction()

paretopath_add_tests(kernel_tests FOLDERS kernels LIBRARIES paretopath_kernels)
if(PARETOPATH_KERNELS_ONLY)
  return()
endif()

paretopath_sources(support_sources support)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC paretopath_internals GTest::gmock)
paretopath_precompile(test_support <set> <thread> <gmock/gmock.h>)

# The folders mirror the source. The programs up to the return below also run under ThreadSanitizer.
set(thread_folders tasks pareto/threads api/threads)
paretopath_add_tests(thread_tests FOLDERS ${thread_folders} LIBRARIES test_support)
if(PARETOPATH_SWEEP)
  paretopath_add_tests(sweep_tests FOLDERS cluster sweep LIBRARIES test_support paretopath_sweep paretopath_mpi)
endif()
if(PARETOPATH_PLAIN_THREADS)
  return()
endif()

if(PARETOPATH_SWEEP)
  add_executable(mpi_tests mpi/transport_test.cpp)
  set_target_properties(mpi_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  target_link_libraries(mpi_tests PRIVATE paretopath_cluster paretopath_mpi GTest::gtest)
  add_test(NAME Transport.OnThreeRanks
           COMMAND "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/paretopath-mpirun" -n 3 $<TARGET_FILE:mpi_tests>)
  # Open MPI leaks in plugins that it unloads before the end, so no suppression can name them.
  set_tests_properties(Transport.OnThreeRanks PROPERTIES TIMEOUT 300 ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
endif()

paretopath_add_tests(library_tests LIBRARIES test_support EXCEPT ${thread_folders} FOLDERS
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
