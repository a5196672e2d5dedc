# How source files are gathered and compiled.

# Sets `result` to the .cpp files of some folders and all their subfolders. In a unity build each of the named folders
# is one translation unit, which halves a clean build. File-local names must therefore be unique within such a folder.
function(paretopath_sources result)
  set(all)
  foreach(folder IN LISTS ARGN)
    file(GLOB_RECURSE files CONFIGURE_DEPENDS "${folder}/*.cpp")
    if(NOT files)
      message(FATAL_ERROR "${folder} has no source files")
    endif()
    get_filename_component(group "${folder}" NAME)
    set_source_files_properties(${files} PROPERTIES UNITY_GROUP "${group}")
    list(APPEND all ${files})
  endforeach()
  set(${result} ${all} PARENT_SCOPE)
endfunction()

# Compiles some files with options of their own: paretopath_compile_with(OPTIONS ... FILES ...). CMake ignores the
# properties of a file that does not exist, so a renamed file would lose its options silently. Here it stops the build.
function(paretopath_compile_with)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "" "OPTIONS;FILES")
  foreach(file IN LISTS arg_FILES)
    if(NOT EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${file}")
      message(FATAL_ERROR "${file} should be compiled with ${arg_OPTIONS}, but there is no such file")
    endif()
  endforeach()
  set_source_files_properties(${arg_FILES} PROPERTIES COMPILE_OPTIONS "${arg_OPTIONS}" SKIP_PRECOMPILE_HEADERS ON)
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
