set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(HDF5 1.10.7 REQUIRED COMPONENTS C)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)

# A library a folder, so that only cluster/ sees MPI's headers and only results/ HDF5's.
function(paretopath_add_layer folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "ABOVE;USES")
  paretopath_sources(sources ../${folder})
  add_library(paretopath_${folder} STATIC ${sources})
  target_link_libraries(paretopath_${folder} PUBLIC ${arg_ABOVE} PRIVATE ${arg_USES})
  set_target_properties(paretopath_${folder} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

paretopath_add_layer(cluster ABOVE paretopath_internals USES MPI::MPI_CXX)
paretopath_add_layer(results ABOVE paretopath_cluster USES HDF5::HDF5 ZLIB::ZLIB)
paretopath_add_layer(study ABOVE paretopath_internals USES tomlplusplus::tomlplusplus)
paretopath_add_layer(sweep ABOVE paretopath_results paretopath_study)
