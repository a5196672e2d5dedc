find_package(benchmark REQUIRED)
find_package(Boost REQUIRED)

paretopath_sources(bench_sources ../bench)
add_executable(paretopath-bench ${bench_sources})
target_link_libraries(paretopath-bench PRIVATE paretopath_command_line benchmark::benchmark Boost::headers)
target_compile_definitions(paretopath-bench PRIVATE BOOST_ALLOW_DEPRECATED_HEADERS)
paretopath_precompile(paretopath-bench)
install(TARGETS paretopath-bench)
