# The Python package's compiled module. pyproject.toml leads here.
if(PARETOPATH_REUSE)
  include("${PARETOPATH_REUSE}/built-targets.cmake")
else()
  add_subdirectory("${PROJECT_SOURCE_DIR}/kernels" kernels)
  add_subdirectory("${PROJECT_SOURCE_DIR}/src" src)
endif()

execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_DIR OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

paretopath_sources(sources binding)
nanobind_add_module(_native NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
set_target_properties(_native PROPERTIES UNITY_BUILD_MODE GROUP)
target_include_directories(_native PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(_native PRIVATE paretopath::paretopath)
target_link_options(_native PRIVATE LINKER:--exclude-libs,ALL)  # calls within the library stay direct
install(TARGETS _native DESTINATION paretopath)
