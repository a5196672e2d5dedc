# A toolchain file that keeps CMake to a conda environment, so that none of the system's libraries is mixed in.
if(NOT PARETOPATH_CONDA_PREFIX)
  set(PARETOPATH_CONDA_PREFIX "$ENV{CONDA_PREFIX}" CACHE PATH "The conda environment to build with")
endif()
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES PARETOPATH_CONDA_PREFIX)

set(CMAKE_C_COMPILER "${PARETOPATH_CONDA_PREFIX}/bin/gcc")
set(CMAKE_CXX_COMPILER "${PARETOPATH_CONDA_PREFIX}/bin/g++")
list(APPEND CMAKE_PREFIX_PATH "${PARETOPATH_CONDA_PREFIX}")  # after those that the user names
file(GLOB sysroot "${PARETOPATH_CONDA_PREFIX}/*-conda-linux-gnu/sysroot")
set(CMAKE_FIND_ROOT_PATH ${CMAKE_PREFIX_PATH} ${sysroot})
foreach(kind INCLUDE LIBRARY PACKAGE)
  set(CMAKE_FIND_ROOT_PATH_MODE_${kind} ONLY)
endforeach()
