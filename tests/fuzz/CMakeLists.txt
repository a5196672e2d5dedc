target_compile_options(paretopath PRIVATE -fsanitize=fuzzer-no-link
                       "-fsanitize-coverage-allowlist=${CMAKE_CURRENT_SOURCE_DIR}/covered.txt")

add_executable(readers_fuzzer readers_fuzzer.cpp)
target_link_libraries(readers_fuzzer PRIVATE paretopath_internals)
target_link_options(readers_fuzzer PRIVATE -fsanitize=fuzzer)
