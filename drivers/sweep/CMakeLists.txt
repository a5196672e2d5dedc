include(GNUInstallDirs)

paretopath_sources(sweep_sources ../sweep)
add_executable(paretopath-sweep ${sweep_sources})
set_target_properties(paretopath-sweep PROPERTIES UNITY_BUILD_MODE GROUP)
target_link_libraries(paretopath-sweep PRIVATE paretopath_sweep paretopath_mpi paretopath_command_line)
install(TARGETS paretopath-sweep RUNTIME DESTINATION "${CMAKE_INSTALL_BINDIR}")

add_executable(paretopath-plain-solver "${PROJECT_SOURCE_DIR}/examples/plain_solver.cpp")
install(TARGETS paretopath-plain-solver RUNTIME DESTINATION "${CMAKE_INSTALL_BINDIR}")

configure_file(paretopath-mpirun.in "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/paretopath-mpirun" @ONLY)
install(PROGRAMS "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/paretopath-mpirun" TYPE BIN)

# Runs the report from the source tree. An installation gets it from pip.
find_program(PARETOPATH_PYTHON python3)
configure_file(paretopath-report.in "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/paretopath-report" @ONLY)
