# Compiles through ccache and links with mold, where they are installed. Nothing here changes what is built.

find_program(PARETOPATH_CCACHE ccache)
if(PARETOPATH_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # With paths relative to the sources, checkouts share the cache, but for unity files, which hold absolute paths.
  # Precompiled headers need the sloppiness. In depend mode a miss does not run the preprocessor a second time.
  set(CMAKE_CXX_COMPILER_LAUNCHER env "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}" CCACHE_DEPEND=1
      CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime "${PARETOPATH_CCACHE}")
  # Or Clang refuses a cached precompiled header whose source has been written again.
  add_compile_options("$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")
endif()

# GCC collects no garbage below a gigabyte, which saves it a twentieth of its time.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=1000000>)

include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=mold PARETOPATH_HAS_MOLD)
if(PARETOPATH_HAS_MOLD)
  add_link_options(-fuse-ld=mold)
endif()
