# `cmake --install`, the CMake package, and the Debian package.
include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/paretopath")
install(TARGETS paretopath paretopath_kernels EXPORT paretopath-targets INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(TARGETS paretopath_cli)
install(PROGRAMS scripts/profile RENAME paretopath-profile TYPE BIN)
install(EXPORT paretopath-targets NAMESPACE paretopath:: DESTINATION "${package_dir}")
export(EXPORT paretopath-targets NAMESPACE paretopath:: FILE built-targets.cmake)  # for PARETOPATH_REUSE
file(GLOB public_headers CONFIGURE_DEPENDS src/paretopath/*.h)  # those in its folders are internal
install(FILES ${public_headers} DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/paretopath")

write_basic_package_version_file(paretopath-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/paretopath-config.cmake cmake/utf8proc_target.cmake "${PROJECT_BINARY_DIR}/paretopath-config-version.cmake" DESTINATION "${package_dir}")

foreach(program paretopath paretopath-sweep paretopath-bench)
  install(FILES scripts/completion.bash RENAME ${program} DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
endforeach()
install(DIRECTORY examples inputs jobs DESTINATION "${CMAKE_INSTALL_DATADIR}/paretopath" USE_SOURCE_PERMISSIONS PATTERN site.sh EXCLUDE)
install(FILES README.md CHANGELOG.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The paretopath developers")
set(CPACK_STRIP_FILES OFF)  # a profile needs the names of the functions
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What mpirun, and a program that links the library, need beside it.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
  "openmpi-bin, libhwy-dev, libtbb-dev, libfmt-dev, zlib1g-dev, libpugixml-dev, libsqlitecpp-dev, libutf8proc-dev")
include(CPack)
