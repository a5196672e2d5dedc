set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(HDF5 1.10.7 REQUIRED COMPONENTS C)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)

paretopath_sources(study_sources ../study)
add_library(paretopath_study STATIC ${study_sources})
target_link_libraries(paretopath_study PUBLIC paretopath_internals
                      PRIVATE MPI::MPI_CXX HDF5::HDF5 tomlplusplus::tomlplusplus ZLIB::ZLIB)
paretopath_precompile(paretopath_study)
