# The libraries behind paretopath-sweep, which alone need MPI, HDF5, hwloc and toml++.

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(HDF5 1.10.7 REQUIRED COMPONENTS C)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)
find_path(HWLOC_INCLUDE_DIR hwloc.h REQUIRED)
find_library(HWLOC_LIBRARY hwloc REQUIRED)

# A library a folder, so that only cluster/mpi sees MPI's headers and only results/ HDF5's.
function(paretopath_add_layer folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "ABOVE;USES")
  paretopath_sources(sources paretopath/${folder})
  list(FILTER sources EXCLUDE REGEX "/paretopath/cluster/mpi/")
  add_library(paretopath_${folder} STATIC ${sources})
  target_link_libraries(paretopath_${folder} PUBLIC ${arg_ABOVE} PRIVATE ${arg_USES})
  set_target_properties(paretopath_${folder} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

paretopath_add_layer(cluster ABOVE paretopath_internals USES ${HWLOC_LIBRARY} ${CMAKE_DL_LIBS} rt)
target_include_directories(paretopath_cluster SYSTEM PRIVATE "${HWLOC_INCLUDE_DIR}")
# Each program links this itself, since the simulator compiles the same source against SimGrid.
add_library(paretopath_mpi OBJECT paretopath/cluster/mpi/communicator.cpp paretopath/cluster/mpi/transport.cpp)
target_link_libraries(paretopath_mpi PRIVATE paretopath_internals MPI::MPI_CXX)
paretopath_add_layer(results ABOVE paretopath_cluster USES HDF5::HDF5 ZLIB::ZLIB)
paretopath_add_layer(study ABOVE paretopath_internals USES tomlplusplus::tomlplusplus)
paretopath_add_layer(sweep ABOVE paretopath_results paretopath_study USES nlohmann_json::nlohmann_json)

# The benchmark needs no file, so its studies and references are compiled in.
set(benchmark_classes "")
foreach(class small medium large huge)
  set(files "${PROJECT_SOURCE_DIR}/inputs/benchmark/${class}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${files}.toml" "${files}.references")
  file(READ "${files}.toml" study)
  file(READ "${files}.references" references)
  string(APPEND benchmark_classes "{\"${class}\", R\"text(${study})text\", R\"text(${references})text\"},\n")
endforeach()
configure_file("${PROJECT_SOURCE_DIR}/cmake/benchmark_classes.cpp.in" benchmark_classes.cpp @ONLY)
target_sources(paretopath_sweep PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/benchmark_classes.cpp")
