# How source files are gathered and compiled.

# The .cpp files of some folders, each with its baselines/. In a unity build a folder is one translation unit, which
# halves a clean build. File-local names must therefore be unique within their folder.
function(paretopath_sources result)
  set(all)
  foreach(folder IN LISTS ARGN)
    file(GLOB files CONFIGURE_DEPENDS "${folder}/*.cpp" "${folder}/baselines/*.cpp")
    get_filename_component(group "${folder}" NAME)
    if(files)
      set_source_files_properties(${files} PROPERTIES UNITY_GROUP "${group}")
    endif()
    list(APPEND all ${files})
  endforeach()
  set(${result} ${all} PARENT_SCOPE)
endfunction()

# Parsing the standard library is half of the build otherwise. Further arguments are further headers.
function(paretopath_precompile target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  target_precompile_headers(${target} PRIVATE <algorithm> <any> <array> <atomic> <chrono> <cmath> <filesystem>
    <functional> <map> <memory> <mutex> <numeric> <optional> <span> <string> <unordered_map> <vector> <fmt/format.h>
    ${ARGN})
endfunction()

# So that the Python module can hold the same objects as the programs. Without interposition, functions are inlined
# and called as in a program.
function(paretopath_position_independent target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
endfunction()
