# Built where SimGrid is installed. Its mpi.h takes the place of the real one.
find_path(SMPI_INCLUDE_DIR smpi_helpers.h PATH_SUFFIXES smpi)
find_library(SIMGRID_LIBRARY simgrid)
if(NOT SMPI_INCLUDE_DIR OR NOT SIMGRID_LIBRARY)
  return()
endif()

set(mpi "${PROJECT_SOURCE_DIR}/src/paretopath/cluster/mpi")
add_executable(paretopath-simulate main.cpp modelled_cluster.cpp replayed_sweep.cpp simulated_search.cpp
               "${mpi}/communicator.cpp" "${mpi}/transport.cpp")
set_target_properties(paretopath-simulate PROPERTIES UNITY_BUILD OFF)
target_include_directories(paretopath-simulate SYSTEM BEFORE PRIVATE "${SMPI_INCLUDE_DIR}")
target_compile_definitions(paretopath-simulate PRIVATE SMPI_NO_OVERRIDE_MALLOC)
set_source_files_properties("${mpi}/communicator.cpp" PROPERTIES COMPILE_DEFINITIONS nanosleep=smpi_nanosleep)
target_link_libraries(paretopath-simulate PRIVATE paretopath_sweep paretopath_command_line ${SIMGRID_LIBRARY})
install(TARGETS paretopath-simulate RUNTIME DESTINATION "${CMAKE_INSTALL_BINDIR}")
