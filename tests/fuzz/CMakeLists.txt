# Only the folders that parse are built, and with coverage.
set(library "${PROJECT_SOURCE_DIR}/src/paretopath")
paretopath_sources(sources "${library}/base" "${library}/graph" "${library}/io" "${library}/generate" ../fuzz)
add_executable(readers_fuzzer ${sources})
target_include_directories(readers_fuzzer PRIVATE "${PROJECT_SOURCE_DIR}/src")
target_link_libraries(readers_fuzzer PRIVATE "$<TARGET_PROPERTY:paretopath,LINK_LIBRARIES>")
target_compile_options(readers_fuzzer PRIVATE -fsanitize=fuzzer)
target_link_options(readers_fuzzer PRIVATE -fsanitize=fuzzer)
paretopath_precompile(readers_fuzzer)
