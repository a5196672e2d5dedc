find_package(CLI11 REQUIRED)

add_library(paretopath_command_line STATIC common/command_line.cpp)
target_link_libraries(paretopath_command_line PUBLIC paretopath_internals PRIVATE CLI11::CLI11)

paretopath_sources(cli_sources cli)
add_executable(paretopath_cli ${cli_sources})
set_target_properties(paretopath_cli PROPERTIES OUTPUT_NAME paretopath)
target_link_libraries(paretopath_cli PRIVATE paretopath_command_line)
set_target_properties(paretopath_cli PROPERTIES UNITY_BUILD_MODE GROUP)

if(PARETOPATH_BENCH)
  add_subdirectory(bench)
endif()

# CLI11 is slow to optimise. Not -O0: the linker may give the whole program this copy of std::string.
target_compile_options(paretopath_command_line PRIVATE $<$<CONFIG:Release>:-O1>)

if(PARETOPATH_SWEEP)
  add_subdirectory(sweep)
  if(PARETOPATH_SIMULATE)
    add_subdirectory(simulate)
  endif()
endif()
